using System.ComponentModel;
using System.Diagnostics;

namespace ShaderBuild;

internal static class Glslang
{
    /// <summary>Any warning is an error: glslang only warns when it ignores an attribute.</summary>
    public static void Compile(string hlsl, string spirVPath)
    {
        string source = Path.Combine(
            Directory.CreateTempSubdirectory("ccl-shader").FullName,
            Path.ChangeExtension(Path.GetFileName(spirVPath), "hlsl"));
        File.WriteAllText(source, hlsl);
        string[] arguments =
        [
            "-D", "-V", "--target-env", "vulkan1.1", "-S", "comp", "-e", "Execute", "-g0", "--spirv-val", "--quiet",
            "-o", spirVPath, source,
        ];
        try
        {
            using Process compiler =
                Process.Start(new ProcessStartInfo("glslangValidator", arguments) { RedirectStandardOutput = true })!;
            string output = compiler.StandardOutput.ReadToEnd();
            compiler.WaitForExit();
            if (compiler.ExitCode != 0 || !string.IsNullOrWhiteSpace(output))
            {
                throw new ShaderException($"glslang rejected {source}:\n{output}");
            }
        }
        catch (Win32Exception)
        {
            throw new ShaderException("glslangValidator was not found. Install glslang-tools, or the Vulkan SDK.");
        }

        Directory.Delete(Path.GetDirectoryName(source)!, recursive: true);
    }
}
