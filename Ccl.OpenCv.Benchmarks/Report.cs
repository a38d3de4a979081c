namespace Ccl.OpenCv.Benchmarks;

/// <summary>Prints Markdown, a row at a time, ready for the performance page.</summary>
internal static class Report
{
    public static void Table(string title, params string[] columns)
    {
        Console.WriteLine($"\n### {title}\n");
        Row(columns);
        Console.WriteLine($"|---|{string.Concat(columns.Skip(1).Select(_ => "--:|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double milliseconds) =>
        milliseconds.ToString(milliseconds switch { < 0.1 => "F4", < 10 => "F2", < 100 => "F1", _ => "F0" }, null);

    public static string Ratio(double ratio) => $"{ratio:F1}x";

    public static string Title(CclDevice device) =>
        device.IsHardware ? $"{device}" : $"{device}; these are not GPU times";

    /// <exception cref="InvalidDataException">There is a difference, so a time would mean nothing.</exception>
    public static void RequireSame(string? difference, string input)
    {
        if (difference is not null)
        {
            throw new InvalidDataException($"The result for {input} differs from OpenCV's: {difference}");
        }
    }
}
