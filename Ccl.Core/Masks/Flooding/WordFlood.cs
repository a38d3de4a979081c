using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Masks.Flooding;

/// <summary>A flood fill that takes 64 pixels at a time, within a range of a plane's words.</summary>
/// <remarks>
/// A word waits in a queue with all the seeds that it has been offered. It waits only for a run that is still dry, so
/// the cost is bounded by the runs that are reached, and the rest of the image is never looked at. Rows and slices are
/// parted by zeros, so a neighbour is a fixed number of words away and no edge needs a test.
/// </remarks>
internal unsafe struct WordFlood
{
    /// <summary>Where the flood may go.</summary>
    public required ulong* Open;

    /// <summary>What of that it has not reached.</summary>
    public required ulong* Dry;

    /// <summary>Not zero for just those words that are in the queue.</summary>
    public required ulong* Seeds;

    /// <summary>A ring, of one more entry than the range has words.</summary>
    public required uint* Queue;

    public required nint First, End;

    /// <summary>How many words away the rows are that touch a row.</summary>
    public required nint* Rows;

    public required int RowCount;

    /// <summary>Whether pixels touch at their corners.</summary>
    public required bool Diagonal;

    private nint tail;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Seed(nint word, ulong bits) => tail = Offer(word, bits, tail);

    /// <summary>Carries on from what floods of narrower ranges have reached in some words.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Resume(nint first, nint end)
    {
        Bounds.Assert(first >= First && end <= End);
        for (nint word = first; word < end; word++)
        {
            ulong reached = Open[word] ^ Dry[word];
            if (reached != 0)
            {
                tail = OfferAround(word, reached, tail);
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    public readonly void Run()
    {
        // A copy, whose fields can stay in registers.
        WordFlood flood = this;
        for (nint head = 0, end = tail; head != end; head = head == flood.End - flood.First ? 0 : head + 1)
        {
            nint word = (nint)flood.Queue[head];
            Bounds.Index(word - First, End - First);
            ulong dry = flood.Dry[word], seeds = flood.Seeds[word] & dry;
            flood.Seeds[word] = 0;
            if (dry == ulong.MaxValue)
            {
                end = FloodWholeWords(word, end);
                continue;
            }

            ulong reached = Spread(seeds, dry);
            flood.Dry[word] = dry ^ reached;
            end = flood.OfferAround(word, reached, end);
        }
    }

    /// <summary>The runs of <paramref name="open"/> that hold a seed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Spread(ulong seeds, ulong open)
    {
        // A carry runs up through a run. Downwards, the step doubles six times.
        seeds |= ((open + seeds) ^ open) & open;
        seeds |= (seeds >> 1) & open;
        open &= open >> 1;
        seeds |= (seeds >> 2) & open;
        open &= open >> 2;
        seeds |= (seeds >> 4) & open;
        open &= open >> 4;
        seeds |= (seeds >> 8) & open;
        open &= open >> 8;
        seeds |= (seeds >> 16) & open;
        return seeds | ((seeds >> 32) & open & (open >> 16));
    }

    /// <summary>Floods the wholly dry words round this one in its row, which need no turn in the queue each.</summary>
    [MethodImpl(Compile.HotLoop)]
    private readonly nint FloodWholeWords(nint word, nint end)
    {
        ulong* dry = Dry;
        nint first = word, after = word;
        for (; dry[after] == ulong.MaxValue; after++)
        {
            dry[after] = 0;
        }

        for (; first > First && dry[first - 1] == ulong.MaxValue; first--)
        {
            dry[first - 1] = 0;
        }

        Bounds.Assert(after < End);
        end = Offer(after, 1, Offer(first - 1, 1UL << 63, end));
        for (nint* row = Rows, last = row + RowCount; row < last; row++)
        {
            // A range is whole rows.
            if (!Holds(first + *row))
            {
                continue;
            }

            // Of whole words side by side, the first brings the others.
            ulong before = 0;
            for (nint other = first + *row, stop = after + *row; other < stop; before = dry[other++])
            {
                if (dry[other] != 0 && (dry[other] & before) != ulong.MaxValue)
                {
                    end = Offer(other, ulong.MaxValue, end);
                }
            }

            end = Diagonal ? Offer(after + *row, 1, Offer(first + *row - 1, 1UL << 63, end)) : end;
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool Holds(nint word) => (nuint)(word - First) < (nuint)(End - First);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly nint OfferAround(nint word, ulong reached, nint end)
    {
        const ulong Ends = 1 | (1UL << 63);
        end = Offer(word + 1, reached >> 63, Offer(word - 1, reached << 63, end));
        ulong touched = Diagonal ? reached | (reached << 1) | (reached >> 1) : reached;
        for (nint* row = Rows, last = row + RowCount; row < last; row++)
        {
            nint other = word + *row;
            if (!Holds(other))
            {
                continue;
            }

            end = Offer(other, touched, end);

            // A corner in the next word is reached along its own row, unless the pixel beside it is shut.
            if (Diagonal && (reached & Ends & ~Open[other]) != 0)
            {
                end = Offer(other + 1, reached >> 63, Offer(other - 1, reached << 63, end));
            }
        }

        return end;
    }

    /// <summary>
    /// Returns the queue's new end. On noise a branch on the bits would be a coin toss, so there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly nint Offer(nint word, ulong bits, nint end)
    {
        if (!Holds(word))
        {
            return end;
        }

        ulong before = Seeds[word], after = before | (bits & Dry[word]);
        Seeds[word] = after;
        Queue[end] = (uint)word;
        end += (before == 0 ? 1 : 0) & (after != 0 ? 1 : 0);
        return end > End - First ? 0 : end;
    }
}
