using Ccl.OpenCv.Tests.Support;
using Mono.Cecil;

namespace Ccl.OpenCv.Tests.Packaging;

/// <summary>
/// One binary must serve every OpenCvSharp4 from the floor, whichever of them it was compiled against.
/// </summary>
public sealed class FloorTests
{
    [Test]
    public void TheBindingCallsOnlyWhatTheFloorHas()
    {
        string list = Path.Combine(Repository.Root, "Ccl.OpenCv.Tests", "Packaging", "FloorMembers.txt");
        using var binding = ModuleDefinition.ReadModule(typeof(GpuCv2).Assembly.Location);
        string[] used = [.. UsedBy(binding).Select(member => member.FullName.Replace("OpenCvSharp.", "")).Order()];
        Assert.That(used, Has.Length.GreaterThan(50));
        Assert.That(
            string.Join("\n", used.Except(File.ReadLines(list))),
            Is.Empty,
            $"If both the floor and the latest OpenCvSharp4 declare these, in the same type, add them to {list}");
    }

    /// <summary>
    /// Where the floor can be restored, the binding is compiled against it and the tests run on a later one.
    /// </summary>
    [Test]
    public void AllThatTheBindingCallsIsInTheOpenCvSharpThatRuns()
    {
        using var binding = ModuleDefinition.ReadModule(typeof(GpuCv2).Assembly.Location);
        foreach (MemberReference member in UsedBy(binding).Where(member => !member.ContainsGenericParameter))
        {
            Assert.That(typeof(GpuCv2).Module.ResolveMember(member.MetadataToken.ToInt32()), Is.Not.Null);
        }
    }

    private static IEnumerable<MemberReference> UsedBy(ModuleDefinition module) =>
        module.GetMemberReferences().Where(member => IsOpenCvSharps(member.DeclaringType))
            .Concat(module.GetTypeReferences().Where(IsOpenCvSharps));

    private static bool IsOpenCvSharps(TypeReference type) => type.Scope?.Name == nameof(OpenCvSharp);
}
