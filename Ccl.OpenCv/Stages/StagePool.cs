using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Stages;

/// <summary>Gives each concurrent call host memory of its own, so that none waits for another.</summary>
internal sealed class StagePool(Func<HostStages>? create) : IDisposable
{
    private readonly List<HostStages> idle = [];
    private bool isDisposed;

    public long RetainedBytes
    {
        get
        {
            lock (idle)
            {
                return idle.Sum(stages => stages.Buffers.RetainedBytes);
            }
        }
    }

    public HostStages Rent()
    {
        lock (idle)
        {
            ObjectDisposedException.ThrowIf(isDisposed, typeof(ComponentLabeler));
            if (idle.Count == 0)
            {
                return create?.Invoke() ?? new HostStages();
            }

            HostStages last = idle[^1];
            idle.RemoveAt(idle.Count - 1);
            return last;
        }
    }

    public void Return(HostStages stages)
    {
        lock (idle)
        {
            idle.Add(stages);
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
            return idle.Aggregate(false, (holdsMuch, stages) => stages.Buffers.Trim() | holdsMuch);
        }
    }

    /// <summary>Stages that are in use are freed when their call ends.</summary>
    public void Dispose()
    {
        lock (idle)
        {
            isDisposed = true;
            idle.ForEach(stages => stages.Dispose());
            idle.Clear();
        }
    }
}
