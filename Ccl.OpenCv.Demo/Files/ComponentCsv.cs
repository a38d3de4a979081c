using Ccl.OpenCv.Demo.Tables;

namespace Ccl.OpenCv.Demo.Files;

/// <summary>A CSV file that grows by a row for each component, frame after frame.</summary>
internal sealed class ComponentCsv : IDisposable
{
    private readonly CsvTable csv;
    private readonly bool hasFrameColumn;

    private ComponentCsv(string path, bool hasFrameColumn)
    {
        csv = new CsvTable(new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read));
        this.hasFrameColumn = hasFrameColumn;
        WriteRow("frame", Columns.Basic.Select(column => column.Name));
    }

    public static ComponentCsv ForOnePicture(string path) => new(path, hasFrameColumn: false);

    public static ComponentCsv ForFrames(string path) => new(path, hasFrameColumn: true);

    public void Write(int frame, IEnumerable<Component> components)
    {
        foreach (Component component in components)
        {
            WriteRow(frame, Columns.Basic.Select(column => column.Read(component)));
        }

        // Whole rows reach the disk even if the process is then killed.
        csv.Flush();
    }

    public void Dispose() => csv.Dispose();

    private void WriteRow(object frame, IEnumerable<object> fields) => csv.Write(hasFrameColumn ? fields.Prepend(frame) : fields);
}
