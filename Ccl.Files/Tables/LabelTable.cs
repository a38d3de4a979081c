using System.Text;
using Ccl.Files.Disk;

namespace Ccl.Files.Tables;

/// <summary>
/// The CSV of one run over many inputs. An earlier file of its name stays until <see cref="Commit"/>.
/// </summary>
/// <param name="path">The file, <see cref="StandardOutput"/>, or null for no table.</param>
/// <param name="sources">The inputs, if each row is to name its own.</param>
/// <param name="openOutput">Gives standard output.</param>
internal sealed class LabelTable(string? path, IReadOnlyList<string>? sources, Func<Stream> openOutput) : IDisposable
{
    public const string StandardOutput = "-";

    private StagedFile? file;
    private CsvTable? csv;

    /// <summary>Whether the table goes into a pipe whose reader has had enough, as <c>head</c> does.</summary>
    public bool IsUnwanted { get; private set; }

    /// <exception cref="IOException">The table cannot be written, so there is no point in further inputs.</exception>
    public void Add<T>(string source, IReadOnlyList<Column<T>> columns, IEnumerable<T> components)
    {
        if (path is null)
        {
            return;
        }

        try
        {
            if (csv is null)
            {
                // Excel needs a byte-order mark to read letters beyond ASCII. Other readers trip on it, so it is there
                // only then.
                file = path == StandardOutput ? null : new StagedFile(path);
                bool needsMark = file is not null && sources?.Any(name => !Ascii.IsValid(name)) == true;
                csv = new CsvTable(file?.Stream ?? openOutput(), needsMark);
                Write("file", columns.Select(column => column.Name));
            }

            foreach (T component in components)
            {
                Write(CsvTable.AsText(source), columns.Select(column => column.Read(component)));
            }

            csv.Flush();
        }
        catch (IOException exception) when (FileFault.IsClosedPipe(exception))
        {
            IsUnwanted = true;
        }
        catch (IOException exception)
        {
            string name = file is null ? "standard output" : $"'{path}'";
            throw new IOException($"Cannot write {name}: {FileFault.Describe(exception, path)}.", exception);
        }
    }

    /// <summary>Puts the table in its place. False if it has none, or no input could be labeled.</summary>
    public bool Commit()
    {
        file?.Commit();
        return file is not null;
    }

    /// <summary>The writer is flushed after each input, and holds nothing else.</summary>
    public void Dispose() => file?.Dispose();

    private void Write(string source, IEnumerable<object> fields) =>
        csv!.Write(sources is null ? fields : fields.Prepend(source));
}
