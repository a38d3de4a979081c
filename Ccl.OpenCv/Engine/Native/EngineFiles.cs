using System.Reflection;

namespace Ccl.OpenCv.Engine.Native;

/// <summary>What the native engine's files are called, and where each kind of project leaves them.</summary>
internal static class EngineFiles
{
    public static string Baseline => OperatingSystem.IsWindows() ? "CclEngine.dll" : "libCclEngine.so";

    public static string Avx2 => OperatingSystem.IsWindows() ? "CclEngineAvx2.dll" : "libCclEngineAvx2.so";

    public static string Package =>
        OperatingSystem.IsWindows() ? "Ccl.OpenCv.runtime.win" : "Ccl.OpenCv.runtime.linux-x64";

    public static string Requirement => OperatingSystem.IsWindows() ? "Windows 10 or later" : "glibc 2.34 or later";

    public static string? FindFolder() =>
        Folders().FirstOrDefault(folder => File.Exists(Path.Combine(folder, Baseline)));

    /// <summary>Never the current directory, where anyone may have left a file.</summary>
    public static IEnumerable<string> Folders()
    {
        string runtime = Path.Combine("runtimes", OperatingSystem.IsWindows() ? "win-x64" : "linux-x64", "native");

        // .NET lists its packages' native folders, and where it unpacked a single-file program.
        string listed = AppDomain.CurrentDomain.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        return Roots()
            .Where(root => !string.IsNullOrEmpty(root))
            .SelectMany(root => new[] { Path.Combine(root, "dll", "x64"), Path.Combine(root, runtime), root! })
            .Concat(listed.Split([Path.PathSeparator], StringSplitOptions.RemoveEmptyEntries))
            .Select(folder => Path.GetFullPath(folder).TrimEnd(Path.DirectorySeparatorChar))
            .Distinct();
    }

    private static IEnumerable<string?> Roots()
    {
        // A plug-in's files are beside it. An assembly that was loaded from bytes or a bundle has no location.
        Assembly binding = typeof(EngineFiles).Assembly;
        if (binding.Location.Length > 0)
        {
            yield return Path.GetDirectoryName(binding.Location);

            // ASP.NET and test runners load a shadow copy, and only the code base says where from. It is not escaped,
            // so a # in a folder's name looks like a fragment.
            if (Uri.TryCreate(binding.CodeBase, UriKind.Absolute, out Uri? origin) && origin.IsFile)
            {
                yield return Path.GetDirectoryName(origin.LocalPath + Uri.UnescapeDataString(origin.Fragment));
            }
        }

        AppDomain domain = AppDomain.CurrentDomain;
        if (domain.BaseDirectory is { Length: > 0 } home)
        {
            yield return home;
            foreach (string bin in
                (domain.RelativeSearchPath ?? "").Split([';'], StringSplitOptions.RemoveEmptyEntries))
            {
                yield return Path.Combine(home, bin);
            }
        }
    }
}
