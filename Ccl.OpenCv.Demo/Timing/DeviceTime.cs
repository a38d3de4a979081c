namespace Ccl.OpenCv.Demo.Timing;

internal static class DeviceTime
{
    /// <summary>A software adapter's time says nothing about a GPU, so it is never shown unmarked.</summary>
    public static string On(this Timings timings, CclDevice device) =>
        device.IsHardware ? $"{timings}" : $"{timings} (software)";
}
