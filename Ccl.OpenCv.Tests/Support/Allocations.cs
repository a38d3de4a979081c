namespace Ccl.OpenCv.Tests.Support;

internal static class Allocations
{
    /// <summary>The bytes that every call allocates. Any one call may also pay for a new worker or a tuner.</summary>
    public static long OfWarmCall(Action call) => Enumerable.Range(0, 5).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        call();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
