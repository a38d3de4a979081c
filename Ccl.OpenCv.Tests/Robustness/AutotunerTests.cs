using Ccl.Core.Runtime;

namespace Ccl.OpenCv.Tests.Robustness;

public sealed class AutotunerTests
{
    /// <summary>Plain stores are slow until the cache has refilled, and streaming ones fast while it is full.</summary>
    [TestCase(new long[] { 170, 200 }, new long[] { 230, 220, 210, 205, 160, 120, 100 }, 1)]
    [TestCase(new long[] { 400, 150 }, new long[] { 100, 300 }, 0)]
    public void ACandidateIsJudgedOnceItHasSettled(long[] streaming, long[] plain, int winner)
    {
        var tuner = new Autotuner(candidates: 2, settlingTurns: 8);
        List<int> chosen = [];
        for (int frame = 0, inARow = 0; frame < 1000; frame++)
        {
            int candidate = tuner.Next(out bool isTimed);
            inARow = frame > 0 && candidate == chosen[^1] ? inARow + 1 : 0;
            chosen.Add(candidate);
            long[] times = candidate == 0 ? streaming : plain;
            if (isTimed)
            {
                tuner.Report(candidate, times[Math.Min(inARow, times.Length - 1)]);
            }
        }

        Assert.That(chosen.Count(candidate => candidate != winner), Is.EqualTo(24), "a spell in each of two rounds");
    }
}
