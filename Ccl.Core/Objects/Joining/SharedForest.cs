using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects.Joining;

/// <summary>Union-find that several threads work on at once. A root is the lowest node of its tree.</summary>
internal readonly unsafe struct SharedForest(int* parents, int count)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int node)
    {
        Bounds.Index(node, count);
        int parent = Volatile.Read(ref parents[node]);
        for (int next; (next = Volatile.Read(ref parents[parent])) != parent; node = parent, parent = next)
        {
            // Safe in a race: only roots are linked, and any ancestor will do as a parent.
            parents[node] = next;
        }

        return parent;
    }

    [MethodImpl(Compile.HotLoop)]
    public void Union(int a, int b)
    {
        while ((a = Find(a)) != (b = Find(b)))
        {
            int high = Math.Max(a, b);
            if (Interlocked.CompareExchange(ref parents[high], Math.Min(a, b), high) == high)
            {
                return;
            }
        }
    }
}
