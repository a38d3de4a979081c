using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Results;

namespace Ccl.OpenCv.Regions;

/// <summary>A result's copy of each component's runs. Component i has label i + 1.</summary>
/// <remarks>
/// The engine trusts runs that it is given, so they must not change under it. A reader is counted in under the result's
/// lock, and a refill that finds one makes new memory.
/// </remarks>
internal sealed unsafe class RegionMemory : IDisposable
{
    private PixelRun[] runs = [];
    private int[] firstRun = [0];
    private int readers;

    public int Count { get; private set; }

    public bool IsBeingRead => Volatile.Read(ref readers) != 0;

    /// <summary>Counts a reader in, until it calls <see cref="Dispose"/>.</summary>
    public RegionMemory BeginReading()
    {
        Interlocked.Increment(ref readers);
        return this;
    }

    public void Dispose() => Interlocked.Decrement(ref readers);

    public ReadOnlySpan<PixelRun> RunsOf(int label) => label >= 1 && label <= Count
        ? runs.AsSpan(firstRun[label - 1], firstRun[label] - firstRun[label - 1])
        : throw new ArgumentOutOfRangeException(
            nameof(label),
            Count == 0
                ? $"The label is {label}, but the image has no components."
                : $"The label is {label}, but the components have labels 1 to {Count}.");

    /// <summary>Makes room, of undefined content.</summary>
    public void Open(ref RegionsQuestion question, Holder holder)
    {
        Count = 0;
        ReusableArray.Fit(ref runs, question.RunCount, "runs of this image");
        ReusableArray.Fit(ref firstRun, question.Regions.Count + 1L, "components of this image");
        Count = question.Regions.Count;
        question.Regions = Pin(holder);
    }

    public RegionList Pin(Holder holder) =>
        new()
        {
            Runs = (Core.Contract.PixelRun*)holder.Pin(runs),
            FirstRun = (int*)holder.Pin(firstRun),
            Count = Count,
        };
}
