using System.Numerics;
using System.Runtime.CompilerServices;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Runs;

/// <summary>
/// Union-find over runs. A parent always has the lower index, so a root is its component's first run.
/// </summary>
internal static unsafe class RunForest
{
    /// <summary>Makes nodes their own parents, whole vectors at a time. Returns where it stopped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Plant(int* parents, long from, long to)
    {
        Vector<int> indices = Indices.CountingFrom((int)from);
        for (; from < to; from += Vector<int>.Count)
        {
            indices.Store(parents + from);
            indices += new Vector<int>(Vector<int>.Count);
        }

        return from;
    }

    /// <summary>Gives a word's runs the parents of as many in the line above, and replants the overshoot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Inherit(int* parents, nint first, nint firstAbove, nint count)
    {
        for (nint i = 0; i < count; i += Vector<int>.Count)
        {
            Vector.Load(parents + firstAbove + i).Store(parents + first + i);
        }

        Indices.CountingFrom((int)(first + count)).Store(parents + first + count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Union(int* parents, nint a, nint b)
    {
        Bounds.Assert(a >= 0 && b >= 0 && parents[a] <= a && parents[b] <= b);
        nint rootA = Find(parents, a), rootB = Find(parents, b);

        // Arithmetic, because on noise a branch here is a coin toss.
        nint excess = (rootA - rootB) & ((rootA - rootB) >> ((sizeof(nint) * 8) - 1));
        parents[rootA - excess] = parents[a] = parents[b] = (int)(rootB + excess);
    }

    /// <summary>
    /// Replaces each parent by its component's index, counting from 0 in run order. Returns the number of components.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public static int Flatten(int* parents, int count)
    {
        int components = 0;
        for (int* node = parents, end = parents + count; node < end;)
        {
            int first = *node, index = (int)(node - parents);
            bool hasVector = node + Vector<int>.Count <= end;
            if (hasVector && first + Vector<int>.Count <= index && Indices.TryLookUp(node, parents))
            {
                node += Vector<int>.Count;
                continue;
            }

            // Lone specks are all roots.
            if (hasVector && Vector.Load(node) == Indices.CountingFrom(index))
            {
                Indices.CountingFrom(components).Store(node);
                components += Vector<int>.Count;
                node += Vector<int>.Count;
                continue;
            }

            for (int* stop = node + Math.Min(end - node, Indices.ScalarBatch); node < stop; node++, index++)
            {
                // A root reads back what was just written, which saves a branch.
                int parent = *node;
                *node = components;
                *node = parents[(uint)parent];
                components += parent == index ? 1 : 0;
            }
        }

        return components;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Find(int* parents, nint node)
    {
        // Two steps reach nearly every root, which makes the loop's exit predictable.
        node = parents[parents[node]];
        while (parents[node] != node)
        {
            node = parents[node] = parents[parents[node]];
        }

        return node;
    }
}
