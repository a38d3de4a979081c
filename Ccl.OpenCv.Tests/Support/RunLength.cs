namespace Ccl.OpenCv.Tests.Support;

/// <summary>A plain run is a sample of the whole, to keep it near two minutes. CI runs the whole.</summary>
internal static class RunLength
{
    public const string Variable = "CCL_HUGE_TESTS";

    public static bool HasHugeTests { get; } = Environment.GetEnvironmentVariable(Variable) == "1";

    public static bool IsWhole { get; } = HasHugeTests || Environment.GetEnvironmentVariable("CI") == "true";

    /// <summary>How many of a test's random samples, or milliseconds of racing, this run takes.</summary>
    public static int Share(int whole) => IsWhole ? whole : (whole + 2) / 3;
}
