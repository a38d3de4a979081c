namespace Ccl.Core.Runtime;

/// <summary>
/// Uses fewer workers while other threads want their cores. A worker that is preempted in the middle of an item
/// holds its caller up for a time slice, which is many times a whole call. Each such stall halves the team, and each
/// spell without one doubles it.
/// </summary>
internal struct WorkerBackoff
{
    // A spell lasts this many times what the stall cost, which bounds the share of time that stalls can take.
    private const int SpellFactor = 64;

    private bool isLimited;
    private int limit;
    private long spell;
    private long spellEnd;

    public int Limit(int wanted, long now)
    {
        while (isLimited && now >= spellEnd)
        {
            limit = (2 * limit) + 1;
            spellEnd += spell;
            isLimited = limit < byte.MaxValue;
        }

        return isLimited ? Math.Min(wanted, limit) : wanted;
    }

    /// <summary>Times are in the ticks of <see cref="System.Diagnostics.Stopwatch"/>.</summary>
    public void Stalled(int workers, long cost, long now)
    {
        // A pause in a debugger must not cost minutes of parallel work.
        spell = Math.Min(SpellFactor * cost, System.Diagnostics.Stopwatch.Frequency / 2);
        spellEnd = now + spell;
        limit = workers / 2;
        isLimited = true;
    }
}
