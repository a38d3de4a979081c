using System.Runtime.CompilerServices;
using Ccl.OpenCv.Cpu;

namespace Ccl.OpenCv.Volumes;

/// <summary>
/// The columns of one word at which its runs are to be joined to those of a neighbouring row. Most words have none or one, and no
/// branch predictor can tell which, so those that have some are queued without a branch and then worked off together.
/// </summary>
internal unsafe struct Contacts
{
    public ulong Columns;

    /// <summary>Its place in the window.</summary>
    public nint Word;

    /// <summary>Returns the queue's new end. It must have room for one more even if there are no columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Contacts* Add(Contacts* end, ulong columns, nint word)
    {
        end->Columns = columns;
        end->Word = word;
        return end + (columns != 0 ? 1 : 0);
    }

    /// <summary>A run's first contact needs no union: the run is still alone, so it just takes a parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Adopt(Contacts* queue, Contacts* end, RowWord* here, RowWord* other, int* parents)
    {
        for (; queue < end; queue++)
        {
            RowWord* word = here + queue->Word, neighbour = other + queue->Word;
            ulong columns = queue->Columns;
            do
            {
                ulong upTo = columns ^ (columns - 1);
                parents[word->RunAt(upTo)] = parents[neighbour->RunAt(upTo)];
                columns &= columns - 1;
            }
            while (columns != 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Join(Contacts* queue, Contacts* end, RowWord* here, RowWord* other, int* parents)
    {
        for (; queue < end; queue++)
        {
            RowWord* word = here + queue->Word, neighbour = other + queue->Word;
            ulong columns = queue->Columns;
            do
            {
                ulong upTo = columns ^ (columns - 1);
                RunForest.Union(parents, word->RunAt(upTo), neighbour->RunAt(upTo));
                columns &= columns - 1;
            }
            while (columns != 0);
        }
    }
}
