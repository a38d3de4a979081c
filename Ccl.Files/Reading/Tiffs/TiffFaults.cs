using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace Ccl.Files.Reading.Tiffs;

/// <summary>Catches what LibTiff would print. It reports some damage only this way, and carries on.</summary>
internal sealed class TiffFaults : TiffErrorHandler
{
    private const int LongestReport = 2000;

    private static readonly string[] GraveWarnings = ["Premature", "Corrupt", "); tag ignored"];

    [ThreadStatic]
    private static string? faults;

    static TiffFaults() => Tiff.SetErrorHandler(new TiffFaults());

    private TiffFaults()
    {
    }

    /// <summary>Makes a call into LibTiff, and gives the faults that it reported or threw, if any.</summary>
    public static string? Watch(Action call)
    {
        faults = null;
        try
        {
            call();
        }
        catch (Exception exception) when (exception is not IOException)
        {
            // It trusts the numbers in a file, so damage surfaces as any exception at all.
            Record(exception.Message);
        }

        return faults;
    }

    public static InvalidDataException Damaged(string? detail = null) =>
        new($"it is a truncated or damaged TIFF{(detail is null ? "" : $" ({detail.Split(';')[0]})")}");

    public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
        Record(Format(format, args));

    public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
    {
        // The JPEG and fax decoders make up the pixels that they lack, and a table that is too short is padded with
        // zeros.
        string message = Format(format, args);
        if (GraveWarnings.Any(words => message.Contains(words, StringComparison.Ordinal)))
        {
            Record(message);
        }
    }

    private static void Record(string fault)
    {
        // A damaged fax page has a fault in every row.
        if (faults is not { Length: > LongestReport })
        {
            fault = fault.Trim(' ', ':', '.');
            faults = faults is null ? fault : $"{faults}; {fault}";
        }
    }

    private static string Format(string format, object[] args)
    {
        try
        {
            return string.Format(CultureInfo.InvariantCulture, format, args);
        }
        catch (FormatException)
        {
            // A few of its messages name more arguments than they pass.
            return format;
        }
    }
}
