namespace Ccl.OpenCv.Results;

/// <summary>Tells the collector of one result's native memory.</summary>
/// <remarks>
/// Telling it of every frame would bring on full collections in a loop that disposes its results. So it hears only
/// when the total of all results passes its highest so far, which is what forgotten results make it do.
/// </remarks>
internal sealed class MemoryPressure : IDisposable
{
    private static readonly object Gate = new();

    private static long held, told;
    private long bytes;

    ~MemoryPressure() => Change(0, isCollected: true);

    /// <summary>What the collector has been told of, for all results.</summary>
    public static long Told => Volatile.Read(ref told);

    public void Set(long size)
    {
        if (size != bytes)
        {
            Change(size, isCollected: false);
        }
    }

    public void Dispose()
    {
        Set(0);
        GC.SuppressFinalize(this);
    }

    private void Change(long size, bool isCollected)
    {
        long change;
        lock (Gate)
        {
            held += size - bytes;
            bytes = size;

            // Up to what the pool may keep, the next result takes the place of one that was disposed.
            change = Math.Max(held, Math.Min(told, isCollected ? held : held + MatPool.MostBytes)) - told;
            told += change;
        }

        if (change > 0)
        {
            GC.AddMemoryPressure(change);
        }
        else if (change < 0)
        {
            GC.RemoveMemoryPressure(-change);
        }
    }
}
