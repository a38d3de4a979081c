using Ccl.OpenCv.Tests.Support;
using NUnit.Framework.Interfaces;

[assembly: LongTestsAreOptIn]

namespace Ccl.OpenCv.Tests.Support;

/// <summary>
/// Keeps a plain run within a laptop's time and memory. The category Huge runs only when asked for. So does FullSize,
/// outside CI, on a target that takes seconds over a large image. Unlike a filter, this holds in every test runner.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class LongTestsAreOptInAttribute : TestActionAttribute
{
    private const string Variable = "CCL_HUGE_TESTS";

    public override ActionTargets Targets => ActionTargets.Test;

    public override void BeforeTest(ITest test)
    {
        bool isSlowHere = Environment.GetEnvironmentVariable("CI") != "true"
            && Lineage(test).SelectMany(level => level.Arguments).OfType<Target>().Any(target => target.IsSlow);
        if ((IsIn(test, "Huge") || (IsIn(test, "FullSize") && isSlowHere))
            && Environment.GetEnvironmentVariable(Variable) != "1")
        {
            Assert.Ignore($"Set {Variable}=1 to run the long tests. The largest need 14 GB.");
        }
    }

    private static bool IsIn(ITest test, string category) =>
        Lineage(test).Any(level => level.Properties["Category"].Contains(category));

    private static IEnumerable<ITest> Lineage(ITest test) => test is null ? [] : Lineage(test.Parent).Append(test);
}
