namespace Ccl.OpenCv.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static bool RequiresVulkan =>
        Environment.GetEnvironmentVariable("CI") == "true" && OperatingSystem.IsLinux();

    public static bool RequiresDirectX =>
        Environment.GetEnvironmentVariable("CI") == "true" && OperatingSystem.IsWindows();

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Ccl.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
