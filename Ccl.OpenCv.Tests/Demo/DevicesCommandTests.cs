using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

internal sealed class DevicesCommandTests : CliTest
{
    [Test]
    public void ListsTheDevicesTheDefaultAndWhatIsMissing()
    {
        string output = RunProcess(["devices"], ("CCL_BACKEND", "cpu")).ShouldSucceed().Output;

        IEnumerable<string> reasons = Enum.GetValues<CclBackend>().Select(CclDevice.WhyUnavailable).OfType<string>();
        foreach (string expected in CclDevice.All.Select(device => device.Name).Concat(reasons).Append("Default: Cpu"))
        {
            Assert.That(output, Does.Contain(expected));
        }
    }

    [Test]
    public void NamesABadVariable() =>
        RunProcess(["devices"], ("CCL_BACKEND", "cuda")).ShouldFailWith("CCL_BACKEND is 'cuda'");
}
