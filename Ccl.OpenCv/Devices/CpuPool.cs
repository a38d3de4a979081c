using Ccl.OpenCv.Cpu;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;

namespace Ccl.OpenCv.Devices;

/// <summary>Gives each concurrent call a CPU back end of its own, so that none waits for another.</summary>
internal sealed class CpuPool(Func<CpuBackend> create) : IDisposable
{
    private readonly Stack<CpuBackend> idle = new();
    private bool isDisposed;

    public long RetainedBytes
    {
        get
        {
            lock (idle)
            {
                return idle.Sum(backend => backend.Buffers.RetainedBytes);
            }
        }
    }

    public int Label(in LabelRequest request, ILabelSink sink)
    {
        CpuBackend backend;
        lock (idle)
        {
            ObjectDisposedException.ThrowIf(isDisposed, typeof(ComponentLabeler));
            backend = idle.Count > 0 ? idle.Pop() : create();
        }

        try
        {
            return backend.Label(request, sink);
        }
        finally
        {
            lock (idle)
            {
                idle.Push(backend);
                if (isDisposed)
                {
                    Dispose();
                }
            }
        }
    }

    /// <inheritdoc cref="BufferSet.Trim"/>
    public bool Trim()
    {
        lock (idle)
        {
            return idle.Aggregate(false, (holdsMuch, backend) => backend.Buffers.Trim() | holdsMuch);
        }
    }

    /// <summary>A back end that is in use is freed when its call ends.</summary>
    public void Dispose()
    {
        lock (idle)
        {
            isDisposed = true;
            while (idle.Count > 0)
            {
                idle.Pop().Dispose();
            }
        }
    }
}
