using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Cpu;
using Ccl.Core.Measures;
using Ccl.Core.Runs;

namespace Ccl.Core.Pipeline;

/// <summary>
/// A process's first call is nearly all compiling. While it works forwards through its steps, this takes a blank image
/// through them backwards on another thread, and the two meet in the middle.
/// </summary>
internal static unsafe class WarmUp
{
    private static int hasStarted;

    /// <summary>True once in a process, unless it was compiled ahead of time.</summary>
    public static bool IsDue() => RuntimeFeature.IsDynamicCodeCompiled && Interlocked.Exchange(ref hasStarted, 1) == 0;

    public static void Start()
    {
        var thread = new Thread(() =>
        {
            try
            {
                Run();
            }
            catch (Exception)
            {
                // Unhandled, it would end the process. The real call meets it too, and reports it.
            }
        });
        thread.IsBackground = true;
        thread.UnsafeStart();
    }

    private static void Run()
    {
        using var stages = new HostStages(new BandLayout(PixelsPerThread: int.MaxValue, PixelsPerBand: 128));
        LabeledRuns runs = stages.Runs;
        var request = new LabelRequest
        {
            Image = default,
            Width = 64,
            Height = 4,
            Adjacency = Adjacency.EightByBlocks,
            MaxThreads = 1,
            LabelSize = sizeof(int),
            WantsStats = true,
        };
        runs.Cut(request, RunForm.Rows, sharesTable: false);
        for (int i = 0; i < runs.Bands.Length; i++)
        {
            runs.Bands[i].Close(wordCount: 0, nodeCount: 0);
            runs.Tables[i].Reset(count: 0, request);
        }

        using var sink = new MemorySink();
        stages.Deliver(request, sink);
        RunBand band = runs.Bands[0];
        GapBox.Find(band, request.Width, request.Pairs);
        BandMeasurer.Measure(band, runs.Tables[0], request);
        RunForest.Flatten(band.Nodes, band.NodeCount);

        // Last, because a small image has no seams.
        SeamScanner.Scan(band, runs.Bands[1], request);
        new SeamJoiner(stages.Buffers).Join(runs);
    }
}
