using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Inputs;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Benchmarks.Rivals;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Gpu;

public sealed class RivalTests
{
    private static IEnumerable<string> Names => Method.All.Select(method => method.Name);

    [Test]
    public void EachMethodOfThePapersTableMatchesOpenCv([ValueSource(nameof(Names))] string name)
    {
        using IGpuDevice device = Target.AnyGpu.Open();
        Mat[] masks = [.. Patterns.Named.Values.Select(
            make => make(67, 35)), Patterns.Noise(1, 1, 1), Patterns.Noise(1100, 40, 0.55),
            Patterns.Noise(544, 100, 0.62, grain: 3)];
        foreach (Mat mask in masks)
        {
            using var resident = new ResidentMask(device, mask);
            Assert.That(resident.Check(Method.All.Single(method => method.Name == name)), Is.Null);
        }
    }

    [Test]
    public void TheCheckCatchesAMethodThatDoesNothing()
    {
        using IGpuDevice device = Target.AnyGpu.Open();
        using Mat mask = Patterns.Noise(64, 64, 0.4);
        using var resident = new ResidentMask(device, mask);
        Assert.That(resident.Check(Method.Paper), Is.Null);
        Assert.That(resident.Check(new Method("Idle", _ => { })), Is.Not.Null);
    }
}
