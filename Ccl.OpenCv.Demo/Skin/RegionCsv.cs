using Ccl.Files.Disk;
using Ccl.Files.Tables;
using Ccl.OpenCv.Demo.Measuring;

namespace Ccl.OpenCv.Demo.Skin;

/// <summary>A CSV file that grows by a row for each region, frame after frame.</summary>
internal sealed class RegionCsv(string path, bool hasFrameColumn, bool hasTrackColumn) : IDisposable
{
    // Unbuffered, so that closing after a failed write has nothing left to fail on.
    private readonly FileStream stream = new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
    private CsvTable? csv;

    public void Write(int frame, IEnumerable<TrackedRegion> regions)
    {
        try
        {
            if (csv is null)
            {
                csv = new CsvTable(stream);
                csv.Write(Row("frame", Columns.Basic.Select(column => column.Name), "track"));
            }

            foreach ((Component region, int track) in regions)
            {
                csv.Write(Row(frame, Columns.Basic.Select(column => column.Read(region)), track));
            }

            // Whole rows reach the disk even if the process is then killed.
            csv.Flush();
        }
        catch (IOException exception) when (FileFault.Describe(exception, path) is { } cause)
        {
            throw OutputFile.Unwritable(path, cause);
        }
    }

    public void Dispose() => stream.Dispose();

    private IEnumerable<object> Row(object frame, IEnumerable<object> cells, object track) =>
        [.. hasFrameColumn ? [frame] : (object[])[], .. cells, .. hasTrackColumn ? [track] : (object[])[]];
}
