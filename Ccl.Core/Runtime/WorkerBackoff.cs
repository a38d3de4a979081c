namespace Ccl.Core.Runtime;

/// <summary>
/// Uses fewer workers while other threads want their cores. A worker that is preempted in the middle of an item
/// holds its caller up for a time slice, which is many times a whole call. Each such stall halves the team, and each
/// spell without one doubles it.
/// </summary>
internal struct WorkerBackoff
{
    // Spells last a multiple of what the stall cost. A lone stall, as from the compiler, must cost little more than
    // itself. While they keep coming, the multiple grows, and the last bounds the share of time that they can take.
    private const int SpellGrowth = 8, MostSpellFactor = 64;

    private bool isLimited;
    private int limit;
    private int spellFactor;
    private long spell;
    private long forgivenAt;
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
        cost = Math.Min(cost, System.Diagnostics.Stopwatch.Frequency / (2 * MostSpellFactor));
        spellFactor = now < forgivenAt ? Math.Min(spellFactor * SpellGrowth, MostSpellFactor) : 1;
        spell = spellFactor * cost;
        spellEnd = now + spell;
        forgivenAt = spellEnd + (MostSpellFactor * cost);
        limit = workers / 2;
        isLimited = true;
    }
}
