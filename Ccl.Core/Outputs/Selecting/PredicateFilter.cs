using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Selecting;

/// <summary>Puts each candidate to the caller's predicate, and remembers their provisional labels.</summary>
internal sealed unsafe class PredicateFilter(BufferSet buffers)
{
    private readonly NativeBuffer<nint> entries = buffers.Native<nint>();
    private readonly NativeBuffer<int> survivors = buffers.Native<int>();
    private int candidateCount;

    public void Ask(ReadOnlySpan<ComponentTable> tables, int labelCount, ILabelSink sink)
    {
        candidateCount = labelCount - 1;
        nint* entry = entries.Reserve(candidateCount);
        foreach (ComponentTable table in tables)
        {
            for (int i = 0; i < table.Count; i++)
            {
                if (table.Labels[i] >= ComponentTable.Kept)
                {
                    *entry++ = (nint)(table.Labels + i);
                    if (!sink.Admits(table.Labels[i]))
                    {
                        table.Drop(i);
                    }
                }
            }
        }
    }

    /// <summary>The places among the candidates of the components that are still kept.</summary>
    public ReadOnlySpan<int> Survivors()
    {
        int* kept = survivors.Reserve(candidateCount);
        int count = 0;
        for (int i = 0; i < candidateCount; i++)
        {
            if (*(int*)entries.Items[i] != ComponentTable.Dropped)
            {
                kept[count++] = i;
            }
        }

        return new ReadOnlySpan<int>(kept, count);
    }
}
