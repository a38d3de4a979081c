using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Ccl.Core.Contract;
using Ccl.OpenCv.Tests.Support;
using Architecture = ArchUnitNET.Domain.Architecture;
using Assembly = System.Reflection.Assembly;

namespace Ccl.OpenCv.Tests;

/// <summary>Holds the map in docs/contributing.md.</summary>
public sealed class ArchitectureTests
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>Each uses only those after it.</summary>
    private static readonly string[] Folders =
    [
        "Boundary", "Pipeline", "Masks", "Objects", "Labeling", "Measures", "Outputs", "Runs", "Simd", "Runtime",
        "Contract",
    ];

    private static readonly Assembly Engine = typeof(IEndpoint).Assembly, Binding = typeof(GpuCv2).Assembly;

    private static readonly Lazy<Architecture> Code =
        new(() => new ArchLoader().LoadAssemblies(Engine, Binding).Build());

    [Test]
    public void EachFolderUsesOnlyThoseBelowIt()
    {
        (IType From, IType To)[] uses = [.. Uses("Ccl.Core.", "Ccl.Core.")];
        Assert.That(uses.Select(use => FolderOf(use.From)).Distinct(), Is.SubsetOf(Folders).And.Some.EqualTo("Masks"));
        Assert.That(Describe(uses.Where(use => RankOf(use.To) < RankOf(use.From))), Is.Empty);

        static int RankOf(IType type) => Array.IndexOf(Folders, FolderOf(type));
    }

    [Test]
    public void EachNamespaceIsItsFolder()
    {
        string root = Path.Combine(Repository.Root, "Ccl.Core");
        IEnumerable<string> strays =
            from folder in Folders
            where Directory.Exists(Path.Combine(root, folder))
            from file in Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories)
            where !File.ReadAllText(file).Contains($"namespace Ccl.Core.{folder}")
            select file;
        Assert.That(strays, Is.Empty);
    }

    [TestCase("Cpu", "Gpu")]
    [TestCase("Gpu", "Cpu")]
    [TestCase("Gpu.Vulkan", "Gpu.DirectX")]
    [TestCase("Gpu.DirectX", "Gpu.Vulkan")]
    public void BackEndsNeverCallOneAnother(string from, string to) =>
        Assert.That(Describe(Uses($"Ccl.Core.Labeling.{from}", $"Ccl.Core.Labeling.{to}")), Is.Empty);

    [Test]
    public void TheEngineIsInternalAndKnowsNothingOfOpenCvSharp()
    {
        Assert.That(Engine.GetExportedTypes(), Is.Empty);
        Assert.That(
            Engine.GetReferencedAssemblies().Select(other => other.Name),
            Has.None.Contains("OpenCv").And.Some.EqualTo("System.Runtime"));
    }

    [Test]
    public void TheBindingSeesOnlyTheContractAndOneWayIn() => Assert.That(
        Describe(Uses("Ccl.OpenCv", "Ccl.Core.").Where(use => FolderOf(use.To) != "Contract")),
        Is.EqualTo(["Ccl.OpenCv.Engine.EngineLink uses Ccl.Core.Boundary.Endpoints"]));

    [Test]
    public void TheContractsStructsArePlainData()
    {
        MethodInfo holdsReferences =
            typeof(RuntimeHelpers).GetMethod(nameof(RuntimeHelpers.IsReferenceOrContainsReferences));
        System.Type[] structs =
            [.. Engine.GetTypes().Where(type => type.Namespace == "Ccl.Core.Contract" && type.IsValueType)];
        Assert.That(structs, Does.Contain(typeof(LabelRequest)));
        Assert.That(structs.Where(type => (bool)holdsReferences.MakeGenericMethod(type).Invoke(null, null)), Is.Empty);
    }

    /// <summary>A collection that starts while managed code runs under that lock can wait for ever.</summary>
    [Test]
    public void NothingIsCalledBackUnderTheLoadersLock()
    {
        string[] imports =
        [
            .. from type in Engine.GetTypes().Concat(Binding.GetTypes())
               from method in type.GetMethods(Any | BindingFlags.Static)
               select method.GetCustomAttribute<DllImportAttribute>()?.EntryPoint,
        ];
        Assert.That(imports, Does.Contain("dlopen").And.Not.Contain("dl_iterate_phdr"));
        Assert.That(imports, Does.Not.Contain("_dyld_register_func_for_add_image"));
    }

    /// <summary>Leaves out type parameters, since the library takes all of one name for the same type.</summary>
    private static IEnumerable<(IType From, IType To)> Uses(string user, string to) =>
        from type in Code.Value.Types
        where type.Namespace.FullName.StartsWith(user, StringComparison.Ordinal)
        from use in type.Dependencies
        from target in use.TargetGenericArguments.Select(argument => argument.Type).Append(use.Target)
        where !target.IsGenericParameter
        where target.Namespace?.FullName.StartsWith(to, StringComparison.Ordinal) == true
        select (type, target);

    private static string FolderOf(IType type) => type.Namespace.FullName.Split('.')[2];

    private static string[] Describe(IEnumerable<(IType From, IType To)> uses) =>
        [.. uses.Select(use => $"{use.From.FullName} uses {use.To.FullName}").Distinct()];
}
