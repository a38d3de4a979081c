using Ccl.OpenCv.Tests.Support;
using NUnit.Framework.Interfaces;

[assembly: LongTestsAreOptIn]

namespace Ccl.OpenCv.Tests.Support;

/// <summary>
/// Keeps a plain run within a laptop's time and memory. The category Huge runs only when asked for. So do Slow outside
/// CI, and FullSize there on a slow target. Unlike a filter, this holds in every test runner.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class LongTestsAreOptInAttribute : TestActionAttribute
{
    public override ActionTargets Targets => ActionTargets.Test;

    public override void BeforeTest(ITest test)
    {
        bool isSlow = IsIn(test, "Slow") || (IsIn(test, "FullSize")
            && Lineage(test).SelectMany(level => level.Arguments).OfType<Target>().Any(target => target.IsSlow));
        if ((IsIn(test, "Huge") && !RunLength.HasHugeTests) || (isSlow && !RunLength.IsWhole))
        {
            Assert.Ignore($"Set {RunLength.Variable}=1 to run the long tests. The largest need 14 GB.");
        }
    }

    private static bool IsIn(ITest test, string category) =>
        Lineage(test).Any(level => level.Properties["Category"].Contains(category));

    private static IEnumerable<ITest> Lineage(ITest test) => test is null ? [] : Lineage(test.Parent).Append(test);
}
