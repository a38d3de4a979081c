using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Docs;

public sealed class PerformancePageTests
{
    [Test]
    public void EveryTableIsOneThatTheBenchmarkPrints()
    {
        string[] commands = Page.Commands(File.ReadAllText(Path.Combine(Repository.Root, "docs", "performance.md")));
        string[] suites = [Page.Machine, .. SuiteAttribute.All.Select(found => found.Suite.Name)];
        Assert.That(commands.Select(Page.NameOf), Is.Not.Empty.And.SubsetOf(suites));
    }
}
