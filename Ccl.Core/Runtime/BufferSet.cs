using System.Diagnostics;

namespace Ccl.Core.Runtime;

/// <summary>The reusable memory of one call at a time, and the rule for giving it back.</summary>
internal sealed class BufferSet : IDisposable
{
    /// <summary>Less than this is not worth the page faults of getting it again.</summary>
    public const long AlwaysKeptBytes = 16 << 20;

    private const int WastefulFactor = 4;

    // Locked, because a call's threads add buffers when they first need them.
    private readonly List<ReusableBuffer> buffers = [];

    public long RetainedBytes
    {
        get
        {
            lock (buffers)
            {
                return buffers.Sum(buffer => buffer.CapacityBytes);
            }
        }
    }

    public TBuffer Add<TBuffer>(TBuffer buffer)
        where TBuffer : ReusableBuffer
    {
        lock (buffers)
        {
            buffers.Add(buffer);
            return buffer;
        }
    }

    public NativeBuffer<T> Native<T>()
        where T : unmanaged => Add(new NativeBuffer<T>());

    /// <summary>Trims a set that stands alone. Returns whether a later trim could free more.</summary>
    public bool Trim()
    {
        Trim(freesWaste: RetainedBytes > AlwaysKeptBytes);
        return RetainedBytes > AlwaysKeptBytes;
    }

    /// <summary>Ends a period of use, and may free what was mostly unused in it.</summary>
    public void Trim(bool freesWaste)
    {
        lock (buffers)
        {
            foreach (ReusableBuffer buffer in buffers)
            {
                if (freesWaste && buffer.CapacityBytes > WastefulFactor * buffer.PeakBytes)
                {
                    buffer.Release();
                }

                buffer.PeakBytes = 0;
            }
        }
    }

    /// <summary>Throws if anything was written just outside a buffer.</summary>
    /// <param name="endsCall">Whether the contents are done with, so that the guards can close in again.</param>
    [Conditional(Bounds.Symbol)]
    public void CheckGuards(bool endsCall)
    {
        lock (buffers)
        {
            foreach (ReusableBuffer buffer in buffers)
            {
                (buffer as NativeBuffer)?.CheckGuards(endsCall);
            }
        }
    }

    public void Dispose()
    {
        lock (buffers)
        {
            buffers.ForEach(buffer => buffer.Release());
        }
    }
}
