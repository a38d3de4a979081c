using System.Globalization;
using System.Text;
using CsvHelper;

namespace Ccl.Files.Tables;

/// <summary>Comma-separated rows, alike in every locale. It closes its stream.</summary>
internal sealed class CsvTable(Stream stream, bool needsByteOrderMark = false) : IDisposable
{
    private readonly CsvWriter csv =
        new(new StreamWriter(stream, new UTF8Encoding(needsByteOrderMark)), CultureInfo.InvariantCulture);

    /// <summary>A spreadsheet would run a file named =1+1.png as a formula.</summary>
    public static string AsText(string name) =>
        name is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{name}" : name;

    public void Write(IEnumerable<object> fields)
    {
        foreach (object field in fields)
        {
            csv.WriteField(Convert.ToString(field, CultureInfo.InvariantCulture));
        }

        csv.NextRecord();
    }

    public void Flush() => csv.Flush();

    public void Dispose() => csv.Dispose();
}
