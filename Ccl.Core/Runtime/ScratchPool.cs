using Ccl.OpenCv;

namespace Ccl.Core.Runtime;

/// <summary>Gives each concurrent call host memory of its own, so that none waits for another.</summary>
internal sealed class ScratchPool<T>(Func<T> create) : IDisposable
    where T : class, IScratch
{
    private readonly List<T> idle = [];
    private bool isDisposed;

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
            ObjectDisposedException.ThrowIf(isDisposed, typeof(ComponentLabeler));
            if (idle.Count == 0)
            {
                return create();
            }

            T last = idle[^1];
            idle.RemoveAt(idle.Count - 1);
            return last;
        }
    }

    public void Return(T scratch)
    {
        lock (idle)
        {
            idle.Add(scratch);
            if (isDisposed)
            {
                Dispose();
            }
        }
    }

    /// <inheritdoc cref="BufferSet.Trim"/>
    public bool Trim()
    {
        lock (idle)
        {
            return idle.Aggregate(false, (holdsMuch, scratch) => scratch.Buffers.Trim() | holdsMuch);
        }
    }

    /// <summary>Memory that is in use is freed when its call ends.</summary>
    public void Dispose()
    {
        lock (idle)
        {
            isDisposed = true;
            idle.ForEach(scratch => scratch.Buffers.Dispose());
            idle.Clear();
        }
    }
}
