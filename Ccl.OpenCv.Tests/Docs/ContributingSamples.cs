using Ccl.Core.Contract;
using Ccl.Core.Measures;

namespace Ccl.OpenCv.Tests.Docs;

using PixelRun = Ccl.Core.Contract.PixelRun;

public sealed unsafe class ContributingSamples
{
    [Test]
    public void ANewMeasureGivesARowForEachComponent()
    {
        PixelRun* runs = stackalloc PixelRun[] { new(0, 0, 2), new(1, 0, 5), new(2, 1, 3), new(0, 9, 1) };
        int* firstRuns = stackalloc int[] { 0, 3, 4 };
        int* rows = stackalloc int[2];
        var regions = new RegionList { Runs = runs, FirstRun = firstRuns, Count = 2 };
        new ChordMeasure().Measure(regions, rows, default(LabelRequest) with { MaxThreads = 2 });
        Assert.That((rows[0], rows[1]), Is.EqualTo((5, 1)));
    }

    /// <summary>The engine's flags, as the walk-through extends them.</summary>
    private static class MeasureKinds
    {
        public const Core.Contract.MeasureKinds Chord = (Core.Contract.MeasureKinds)32;
    }

    internal sealed class ChordMeasure() : RegionMeasure<int>(MeasureKinds.Chord)
    {
        protected override int Measure(ReadOnlySpan<PixelRun> runs, int share)
        {
            int longest = 0;
            foreach (PixelRun run in runs)
            {
                longest = Math.Max(longest, run.Length);
            }

            return longest;
        }
    }
}
