using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu;

namespace Ccl.Core.Pipeline.Devices;

/// <summary>What a device's known-answer check has shown, so that it runs once in a process for all labelers.</summary>
internal sealed class CheckRecord(AdapterHealth health)
{
    private readonly object gate = new();

    // With the adapter's losses at the time: a loss may have been a driver update, which needs a new check.
    private readonly Dictionary<GpuKernels, (int Losses, string? Failure)> verdicts = [];

    /// <param name="backend">The device, just opened.</param>
    /// <param name="kernels">Those that it runs.</param>
    /// <param name="retriesFailure">Whether a device that has failed gets another try.</param>
    /// <exception cref="GpuFaultException">The device failed, or its answer differs.</exception>
    public void Require(GpuBackend backend, GpuKernels kernels, bool retriesFailure)
    {
        lock (gate)
        {
            int losses = health.Losses;
            if (verdicts.TryGetValue(kernels, out (int Losses, string? Failure) known) && known.Losses == losses)
            {
                if (known.Failure is null)
                {
                    return;
                }

                if (!retriesFailure)
                {
                    throw new GpuFaultException(GpuFault.WrongAnswer, known.Failure);
                }
            }

            try
            {
                KnownAnswerCheck.Run(backend);
                verdicts[kernels] = (losses, null);
            }
            catch (GpuFaultException fault) when (fault.Kind == GpuFault.WrongAnswer)
            {
                verdicts[kernels] = (losses, fault.Message);
                throw;
            }
        }
    }
}
