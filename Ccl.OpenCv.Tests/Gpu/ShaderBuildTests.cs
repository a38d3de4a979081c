using Ccl.OpenCv.Tests.Support;
using ShaderBuild;

namespace Ccl.OpenCv.Tests.Gpu;

public sealed class ShaderBuildTests
{
    [Test]
    public void CommittedSpirVIsCurrent() =>
        Assert.That(
            ShaderSet.All.Where(set => !set.IsCurrent(Repository.Root)).Select(set => set.Type),
            Is.Empty,
            "Run ./build.sh shaders.");

    [TestCase("Ccl.Core/Labeling/Gpu/Shaders/Runs.cs", "word << 1", "word << 2")]
    [TestCase("Ccl.Core/Labeling/Gpu/Layout/Ranks.cs", "WordsPerThread = 4", "WordsPerThread = 8")]
    [TestCase("Ccl.Core/Labeling/Gpu/Generated/Link.spv", "Execute", "Exicute")]
    [Category("Slow")]
    public void AnEditMakesItStale(string file, string before, string after)
    {
        DirectoryInfo copy = Directory.CreateTempSubdirectory();
        foreach (string path in
            Directory.GetFiles(Path.Combine(Repository.Root, "Ccl.Core/Labeling/Gpu"), "*", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Path.Combine(Repository.Root, ShaderSet.All[0].CountingOutput))))
        {
            string destination = Path.Combine(copy.FullName, Path.GetRelativePath(Repository.Root, path));
            Directory.CreateDirectory(Path.GetDirectoryName(destination));
            File.Copy(path, destination);
        }

        Assert.That(ShaderSet.All[0].IsCurrent(copy.FullName));
        string edited = Path.Combine(copy.FullName, file);
        File.WriteAllText(
            edited,
            File.ReadAllText(edited, System.Text.Encoding.Latin1).Replace(before, after, StringComparison.Ordinal),
            System.Text.Encoding.Latin1);
        Assert.That(ShaderSet.All[0].IsCurrent(copy.FullName), Is.False);
        copy.Delete(recursive: true);
    }

    [TestCase("float x = 1;")]
    [TestCase("var x = 1;")]
    [TestCase("int a = data[0]; data[~a + 3] = 1;")]
    [TestCase("int a = data[0]; data[3 + (int)(~a)] = 1;")]
    [TestCase("data[0] = 1 >>> 1;")]
    [TestCase("data[0] = System.Math.Abs(1);")]
    [TestCase("data[0] = Hlsl.Sign(1);")]
    [TestCase("foreach (int x in data) { }")]
    [TestCase("const uint Big = 1u; data[0] = (int)Big;")]
    public void UnsupportedCodeStopsWithFileAndLine(string statement) =>
        Assert.That(
            () => Translate(statement), Throws.TypeOf<ShaderException>().With.Message.StartsWith("Sample.cs(4):"));

    [Test]
    public void ComputeSharpsTrapsAreKept() =>
        Assert.That(Translate("data[ThreadIds.X] = GroupIds.X;"),
            Does.Contain("uint3 ThreadIds : SV_DispatchThreadID, uint3 GroupIds : SV_GroupThreadID")
                .And.Contain("if (ThreadIds.x < limitX")
                .And.Contain("[numthreads(8, 2, 1)]"));

    [TestCase("Ccl.Core/Labeling/Gpu/Generated/Boundary.spv")]
    [TestCase("Ccl.Core/Labeling/Gpu/Generated/Link.spv")]
    [TestCase("Ccl.OpenCv.Benchmarks/Generated/CountingBoundary.spv")]
    [TestCase("Ccl.OpenCv.Benchmarks/Generated/GlobalUnion.spv")]
    public void AForestThatGroupsShareIsCoherent(string file)
    {
        uint[][] code = SpirV.Instructions(File.ReadAllBytes(Path.Combine(Repository.Root, file)));
        uint[] blocks = [.. code.Where(op => op is [SpirV.Decorate, _, SpirV.ArrayStride, ..]).SelectMany(array => code
            .Where(op => op is [SpirV.TypeStruct, _, var member] && member == array[1]).Select(op => op[1]))];
        Assert.That(blocks, Is.Not.Empty);
        Assert.That(
            blocks,
            Is.SubsetOf(code.Where(op => op is [SpirV.MemberDecorate, _, 0, SpirV.Coherent]).Select(op => op[1])));
    }

    [TestCase("Measure", 5632)]
    [TestCase("TransposeGrey", 8448)]
    public void OnlyIntensitiesPayForTheirGroupsharedTile(string kernel, int bytes)
    {
        string file = Path.Combine(Repository.Root, ShaderSet.All[0].Output, $"{kernel}.spv");
        uint[][] code = SpirV.Instructions(File.ReadAllBytes(file));
        IEnumerable<long> lengths =
            from variable in code.Where(op => op is [SpirV.Variable, _, _, SpirV.Workgroup])
            join pointer in code.Where(op => op[0] == SpirV.TypePointer) on variable[1] equals pointer[1]
            join array in code.Where(op => op[0] == SpirV.TypeArray) on pointer[3] equals array[1]
            join length in code.Where(op => op[0] == SpirV.Constant) on array[3] equals length[2]
            select (long)length[3];

        Assert.That(lengths.Sum() * sizeof(int), Is.EqualTo(bytes));
    }

    private static string Translate(string statement) => new HlslWriter(
        Shader.Read([("Sample.cs", "[ThreadGroupSize(8, 2, 1)]\nstruct Sample(ReadWriteBuffer<int> data) : "
            + $"IComputeShader\n{{ public void Execute() {{\n{statement}\n}} }}")]).Single(),
        isCounting: false).Write();
}
