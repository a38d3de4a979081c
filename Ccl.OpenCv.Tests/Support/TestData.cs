namespace Ccl.OpenCv.Tests.Support;

/// <summary>Real photos, masks and videos, which are not in the repository.</summary>
internal static class TestData
{
    private const string Variable = "CCL_TEST_DATA";

    public static bool IsPresent => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Variable));

    /// <summary>For a test whose answer comes from an oracle, so that a drawn stand-in serves too.</summary>
    public static string FindOrDraw(string relativePath) =>
        IsPresent ? Find(relativePath) : DrawnData.StandInFor(relativePath);

    /// <summary>Skips the test if no folder is named. A named folder that lacks the file fails it.</summary>
    public static string Find(string relativePath)
    {
        string folder = Environment.GetEnvironmentVariable(Variable);
        if (string.IsNullOrEmpty(folder))
        {
            Assert.Ignore($"Set {Variable} to the public files that docs/contributing.md lists.");
        }

        string path = Path.GetFullPath(Path.Combine(folder, relativePath));
        Assert.That(path, Does.Exist);
        return path;
    }
}
