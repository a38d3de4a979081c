namespace Ccl.OpenCv.Devices;

/// <summary>
/// Finds the fastest device for one size and kind of request, on the caller's own frames. In a round the devices take
/// turns and each keeps its best time, which leaves out its warm-up. Later rounds come ever more seldom.
/// </summary>
/// <param name="devices">How many there are. The last is the CPU, which never fails.</param>
internal sealed class Contest(int devices)
{
    private const int TurnsEach = 4, FirstPause = 512, LongestPause = 16384;

    private readonly long[] best = new long[devices];
    private int winner = devices - 1;
    private long frame;
    private long nextRound;
    private int turnsToGive;
    private int turnsToHear;

    /// <summary>Returns the device for the next frame. A timed turn must be reported, whatever happens.</summary>
    public int Next(out bool isTimed)
    {
        lock (best)
        {
            if (frame++ >= nextRound && turnsToHear == 0)
            {
                Array.Fill(best, long.MaxValue);
                turnsToGive = turnsToHear = TurnsEach * devices;
                nextRound += Math.Clamp(nextRound, FirstPause, LongestPause);
            }

            isTimed = turnsToGive > 0;
            return isTimed ? --turnsToGive % devices : winner;
        }
    }

    /// <summary>Ends a timed turn. <paramref name="ticks"/> is null if the device gave no answer.</summary>
    public void Report(int device, long? ticks)
    {
        lock (best)
        {
            best[device] = Math.Min(best[device], ticks ?? long.MaxValue);
            if (--turnsToHear == 0)
            {
                Decide();
            }
        }
    }

    /// <summary>Gives the frames of a winner that has failed to the next best, until the next round.</summary>
    public void Demote(int device)
    {
        lock (best)
        {
            best[device] = long.MaxValue;
            Decide();
        }
    }

    private void Decide() => winner = Array.LastIndexOf(best, best.Min());
}
