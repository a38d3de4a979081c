using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Labeling.Cpu;
using Ccl.Core.Measures;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Pipeline;

/// <summary>
/// A process's first call is nearly all compiling. While it works forwards through its steps, other threads take a
/// blank image through them backwards, and they meet in the middle.
/// </summary>
internal static unsafe class WarmUp
{
    private const int Steps = 3;

    private static int hasStarted;
    private static int stepsTaken;

    /// <summary>True once in a process, unless it was compiled ahead of time.</summary>
    public static bool IsDue() => RuntimeFeature.IsDynamicCodeCompiled && Interlocked.Exchange(ref hasStarted, 1) == 0;

    public static void Start()
    {
        object callerCore = CoreAvoider.CurrentCore();
        for (int i = 0; i < Math.Clamp(Environment.ProcessorCount - 1, 1, Steps); i++)
        {
            new Thread(TakeSteps) { IsBackground = true }.UnsafeStart(callerCore);
        }
    }

    private static void TakeSteps(object? callerCore)
    {
        try
        {
            new CoreAvoider().Avoid((int)callerCore!);
            for (int step; (step = Interlocked.Increment(ref stepsTaken)) <= Steps;)
            {
                Take(step);
            }
        }
        catch (Exception)
        {
            // Unhandled, it would end the process. The real call meets it too, and reports it.
        }
    }

    private static void Take(int step)
    {
        const int Width = 64, Height = 4;
        using var stages = new HostStages(new BandLayout(PixelsPerThread: int.MaxValue, PixelsPerBand: 2 * Width));

        // Not on the stack, which would have this method optimised, and that is slow.
        byte* row = stages.Buffers.Native<byte>().Reserve(Width);
        NativeMemory.Clear(row, Width);
        var request = new LabelRequest
        {
            Image = new Plane(row, stride: 0, sizeof(byte)),
            Width = Width,
            Height = Height,
            Adjacency = Adjacency.EightByBlocks,
            MaxThreads = 1,
            LabelSize = sizeof(int),
            WantsStats = true,
        };
        if (step == Steps)
        {
            stages.LabelOnCpu(request);
            return;
        }

        LabeledRuns runs = stages.Runs;
        runs.Cut(request, RunForm.Rows, sharesTable: false);
        for (int i = 0; i < runs.Bands.Length; i++)
        {
            runs.Bands[i].Close(wordCount: 0, nodeCount: 0);
            runs.Tables[i].Reset(count: 0, request);
        }

        if (step == 1)
        {
            using var sink = new MemorySink();
            stages.Deliver(request, sink);
            return;
        }

        Measure(stages, request);
    }

    private static void Measure(HostStages stages, in LabelRequest request)
    {
        // A blank image has no word to measure.
        LabeledRuns runs = stages.Runs;
        SegmentBatch batch;
        if (WordMeasurer<PairRule>.IsSupported)
        {
            WordMeasurer<PairRule>.Add(&batch, count: 0, request.Width, runs.Tables[0].Sums);
        }

        BandMeasurer.Measure(runs.Bands[0], runs.Tables[0], request);
        GapBox.Find(runs.Bands[0], request.Width, request.Pairs);
        SeamScanner.Scan(runs.Bands[0], runs.Bands[1], request);
        new SeamJoiner(stages.Buffers).Join(runs);
    }
}
