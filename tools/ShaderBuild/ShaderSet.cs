using System.Security.Cryptography;
using System.Text;

namespace ShaderBuild;

/// <summary>
/// The folders of one assembly's shaders, and the folder that their SPIR-V and glue go to. Paths are from the
/// repository's root.
/// </summary>
internal sealed record ShaderSet(
    string[] Sources, string Output, string Namespace, string Type, string? CountingOutput = null)
{
    public static IReadOnlyList<ShaderSet> All { get; } =
    [
        new(["Ccl.Core/Labeling/Gpu/Shaders", "Ccl.Core/Labeling/Gpu/Layout"], "Ccl.Core/Labeling/Gpu/Generated",
            "Ccl.Core.Labeling.Gpu", "Kernels",
            CountingOutput: "Ccl.OpenCv.Benchmarks/Generated"),
        new(["Ccl.OpenCv.Benchmarks/Rivals/Shaders"], "Ccl.OpenCv.Benchmarks/Generated", "Ccl.OpenCv.Benchmarks.Rivals",
            "RivalKernels"),
    ];

    public void Build(string root) => File.WriteAllText(GluePath(root), Glue(root, Glslang.Compile));

    /// <summary>Needs no compiler: the glue records a digest of each shader's HLSL together with its SPIR-V.</summary>
    public bool IsCurrent(string root) =>
        File.ReadAllText(GluePath(root)).ReplaceLineEndings("\n") == Glue(root, compile: null);

    private string GluePath(string root) => Path.Combine(root, Output, $"{Type}.g.cs");

    private string Glue(string root, Action<string, string>? compile)
    {
        IEnumerable<string> files =
            Sources.SelectMany(folder => Directory.GetFiles(Path.Combine(root, folder), "*.cs"));
        IEnumerable<Shader> shaders = Shader.Read(files.Select(path => (path, File.ReadAllText(path))))
            .OrderBy(shader => shader.Name, StringComparer.Ordinal);
        return GlueWriter.File(
            Namespace, Type, shaders.Select(shader => GlueWriter.Member(shader, Digest(root, shader, compile))))
            .ReplaceLineEndings("\n");
    }

    private string Digest(string root, Shader shader, Action<string, string>? compile)
    {
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Add(new HlslWriter(shader, isCounting: false).Write(), Path.Combine(root, Output, $"{shader.Name}.spv"));
        if (CountingOutput is not null)
        {
            Add(new HlslWriter(shader, isCounting: true).Write(),
                Path.Combine(root, CountingOutput, $"Counting{shader.Name}.spv"));
        }

        return Convert.ToHexStringLower(digest.GetCurrentHash());

        void Add(string hlsl, string spirVPath)
        {
            compile?.Invoke(hlsl, spirVPath);
            digest.AppendData(Encoding.UTF8.GetBytes(hlsl));
            digest.AppendData(File.Exists(spirVPath) ? File.ReadAllBytes(spirVPath) : []);
        }
    }
}
