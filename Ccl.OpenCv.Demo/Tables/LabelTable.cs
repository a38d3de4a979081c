using System.Text;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Files;

namespace Ccl.OpenCv.Demo.Tables;

/// <summary>The CSV of one run of <c>label</c>. An earlier file of that name stays until <see cref="Finish"/>.</summary>
/// <param name="path">The file, <see cref="StandardOutput"/>, or null for no table.</param>
/// <param name="sources">The inputs, if each row is to name its own.</param>
internal sealed class LabelTable(string? path, IReadOnlyList<string>? sources) : IDisposable
{
    public const string StandardOutput = "-";

    private StagedFile? file;
    private CsvTable? csv;

    public void Add<T>(string source, IReadOnlyList<Column<T>> columns, IEnumerable<T> components)
    {
        if (path is null)
        {
            return;
        }

        if (csv is null)
        {
            // Excel needs a byte-order mark to read letters beyond ASCII. Other readers trip on it, so it is there only then.
            file = path == StandardOutput ? null : new StagedFile(path);
            csv = new CsvTable(
                file?.Stream ?? Console.OpenStandardOutput(), file is not null && sources?.Any(name => !Ascii.IsValid(name)) == true);
            Write("file", columns.Select(column => column.Name));
        }

        foreach (T component in components)
        {
            Write(CsvTable.AsText(source), columns.Select(column => column.Read(component)));
        }

        csv.Flush();
    }

    /// <summary>Puts the table in place, unless no input could be labeled.</summary>
    public void Finish()
    {
        if (file is not null)
        {
            file.Commit();
            Terminal.Say($"Wrote {path}");
        }
    }

    /// <summary>The writer is flushed after each input, and holds nothing else.</summary>
    public void Dispose() => file?.Dispose();

    private void Write(string source, IEnumerable<object> fields) => csv!.Write(sources is null ? fields : fields.Prepend(source));
}
