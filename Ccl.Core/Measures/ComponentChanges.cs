using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>A bit for each run: whether its component is not that of the run before.</summary>
internal static unsafe class ComponentChanges
{
    /// <summary>The most that <see cref="Find"/> counts past the last run.</summary>
    public const int Slack = 16;

    /// <summary>The words needed for so many runs.</summary>
    public static long Length(long runs) => (runs / 64) + 3;

    /// <summary>The nodes are read from one before the first to a few vectors past the last.</summary>
    /// <returns>About how many bits are set.</returns>
    [MethodImpl(Compile.HotLoop)]
    public static nint Find(int* nodes, nint count, byte* changes)
    {
        nint total = 0;
        for (int* end = nodes + count; nodes < end; nodes += 16, changes += 2)
        {
            uint low = Vector256.Equals(Vector256.Load(nodes), Vector256.Load(nodes - 1)).ExtractMostSignificantBits();
            uint high = Vector256.Equals(Vector256.Load(nodes + 8), Vector256.Load(nodes + 7))
                .ExtractMostSignificantBits();
            uint changed = (low | (high << 8)) ^ 0xFFFF;
            *(ushort*)changes = (ushort)changed;
            total += (nint)uint.PopCount(changed);
        }

        return total;
    }
}
