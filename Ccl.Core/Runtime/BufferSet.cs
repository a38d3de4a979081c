namespace Ccl.Core.Runtime;

/// <summary>All the reusable memory of one back end, and the rule for giving it back.</summary>
internal sealed class BufferSet : IDisposable
{
    // Less than this is not worth the page faults of getting it again.
    private const long AlwaysKeptBytes = 16 << 20;
    private const int WastefulFactor = 4;

    private readonly List<ReusableBuffer> buffers = [];

    public long RetainedBytes => buffers.Sum(buffer => buffer.CapacityBytes);

    public TBuffer Add<TBuffer>(TBuffer buffer)
        where TBuffer : ReusableBuffer
    {
        buffers.Add(buffer);
        return buffer;
    }

    public NativeBuffer<T> Native<T>()
        where T : unmanaged => Add(new NativeBuffer<T>());

    /// <summary>Frees what has been mostly unused since the last trim. Returns whether a later trim could free more.</summary>
    public bool Trim()
    {
        bool holdsMuch = RetainedBytes > AlwaysKeptBytes;
        foreach (ReusableBuffer buffer in buffers)
        {
            if (holdsMuch && buffer.CapacityBytes > WastefulFactor * buffer.PeakBytes)
            {
                buffer.Release();
            }

            buffer.PeakBytes = 0;
        }

        return RetainedBytes > AlwaysKeptBytes;
    }

    public void Dispose() => buffers.ForEach(buffer => buffer.Release());
}
