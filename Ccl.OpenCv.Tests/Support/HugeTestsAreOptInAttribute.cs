using Ccl.OpenCv.Tests.Support;
using NUnit.Framework.Interfaces;

[assembly: HugeTestsAreOptIn]

namespace Ccl.OpenCv.Tests.Support;

/// <summary>Skips the category Huge unless it is asked for. Unlike a filter, this holds in every test runner.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class HugeTestsAreOptInAttribute : TestActionAttribute
{
    private const string Variable = "CCL_HUGE_TESTS";

    public override ActionTargets Targets => ActionTargets.Test;

    public override void BeforeTest(ITest test)
    {
        if (IsHuge(test) && Environment.GetEnvironmentVariable(Variable) != "1")
        {
            Assert.Ignore($"The huge tests need 14 GB. To run them, set {Variable}=1.");
        }
    }

    private static bool IsHuge(ITest test) => test is not null && (test.Properties["Category"].Contains("Huge") || IsHuge(test.Parent));
}
