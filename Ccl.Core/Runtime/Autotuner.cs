namespace Ccl.Core.Runtime;

/// <summary>
/// Finds the fastest of several ways to do one job, such as devices, on the caller's own frames. In a round they take
/// turns and each keeps its best time, which leaves out its warm-up. Later rounds come ever more seldom.
/// </summary>
/// <param name="candidates">How many there are. The last must never fail.</param>
/// <param name="settlingTurns">
/// For candidates that disturb each other's caches: each has its turns in a row, after this many that do not count.
/// </param>
internal sealed class Autotuner(int candidates, int settlingTurns = 0)
{
    private const int TurnsEach = 4, FirstPause = 512, LongestPause = 16384;

    private readonly long[] best = new long[candidates];
    private int winner = candidates - 1;
    private long frame;
    private long nextRound;
    private int turnsToGive;
    private int turnsToHear;

    /// <summary>Returns the candidate for the next frame. A timed turn must be reported, whatever happens.</summary>
    public int Next(out bool isTimed)
    {
        lock (best)
        {
            if (frame++ >= nextRound && turnsToHear == 0)
            {
                Array.Fill(best, long.MaxValue);
                turnsToHear = TurnsEach * candidates;
                turnsToGive = (settlingTurns + TurnsEach) * candidates;
                nextRound += Math.Clamp(nextRound, FirstPause, LongestPause);
            }

            if (turnsToGive == 0)
            {
                isTimed = false;
                return winner;
            }

            (int spell, int turnsLeft) = Math.DivRem(--turnsToGive, settlingTurns + TurnsEach);
            isTimed = turnsLeft < TurnsEach;
            return settlingTurns > 0 ? spell : turnsToGive % candidates;
        }
    }

    /// <summary>Ends a timed turn. <paramref name="ticks"/> is null if it gave no answer.</summary>
    public void Report(int candidate, long? ticks)
    {
        lock (best)
        {
            best[candidate] = Math.Min(best[candidate], ticks ?? long.MaxValue);
            if (--turnsToHear == 0)
            {
                Decide();
            }
        }
    }

    /// <summary>Gives the frames of a winner that has failed to the next best, until the next round.</summary>
    public void Demote(int candidate)
    {
        lock (best)
        {
            best[candidate] = long.MaxValue;
            Decide();
        }
    }

    private void Decide() => winner = Array.LastIndexOf(best, best.Min());
}
