namespace Ccl.Core.Runtime;

/// <summary>
/// Gives each concurrent call host memory of its own, so that none waits for another, and gives back what lies unused.
/// </summary>
internal sealed class ScratchPool<T> : IDisposable
    where T : class, IScratch
{
    private readonly List<T> idle = [];
    private readonly Func<T> create;
    private readonly Func<bool>? trimOthers;
    private readonly TrimTimer timer;

    // The last that was used is the next, so those below this place have not been used since the last trim.
    private int unused;
    private bool isDisposed;

    /// <param name="create">Makes the memory for one more call at a time.</param>
    /// <param name="time">The clock.</param>
    /// <param name="trimOthers">Trims the owner's other memory, and returns whether more could be freed later.</param>
    public ScratchPool(Func<T> create, TimeProvider time, Func<bool>? trimOthers = null)
    {
        this.create = create;
        this.trimOthers = trimOthers;
        timer = new TrimTimer(time, Trim);
    }

    public long RetainedBytes
    {
        get
        {
            lock (idle)
            {
                return idle.Sum(scratch => scratch.Buffers.RetainedBytes);
            }
        }
    }

    public T Rent()
    {
        lock (idle)
        {
            Disposal.ThrowIf(isDisposed);
            if (idle.Count == 0)
            {
                return create();
            }

            T last = idle[^1];
            idle.RemoveAt(idle.Count - 1);
            unused = Math.Min(unused, idle.Count);
            return last;
        }
    }

    public void Return(T scratch)
    {
        scratch.Buffers.CheckGuards(endsCall: true);
        lock (idle)
        {
            idle.Add(scratch);
            if (isDisposed)
            {
                Dispose();
                return;
            }

            timer.Schedule();
        }
    }

    /// <summary>Memory that is in use is freed when its call ends.</summary>
    public void Dispose()
    {
        lock (idle)
        {
            isDisposed = true;
            timer.Dispose();
            Drop(idle.Count);
        }
    }

    private bool Trim()
    {
        bool couldFreeMore;
        lock (idle)
        {
            // The allowance is the pool's, or many calls that once overlapped would each keep their own for good.
            bool holdsMuch = RetainedBytes > BufferSet.AlwaysKeptBytes;
            Drop(holdsMuch ? unused : 0);
            idle.ForEach(scratch => scratch.Buffers.Trim(holdsMuch));
            unused = idle.Count;
            couldFreeMore = RetainedBytes > BufferSet.AlwaysKeptBytes;
        }

        return (trimOthers?.Invoke() ?? false) || couldFreeMore;
    }

    private void Drop(int count)
    {
        for (int i = 0; i < count; i++)
        {
            idle[i].Buffers.Dispose();
        }

        idle.RemoveRange(0, count);
        unused = 0;
    }
}
