using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ccl.Core.Simd;

/// <summary>For eight pixels, the place of each one's run among the eight that end with the last pixel's.</summary>
internal static unsafe class RunSteps
{
    private static readonly byte* Table = Build();

    /// <summary>Eight bytes for the low eight bits of <paramref name="starts"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte* Of(ulong starts) => Table + ((nuint)(byte)starts * 8);

    /// <summary>Builds the table, so that code compiled from now on takes its address as a constant.</summary>
    public static void Prepare() => RuntimeHelpers.RunClassConstructor(typeof(RunSteps).TypeHandle);

    private static byte* Build()
    {
        byte* table = (byte*)RuntimeHelpers.AllocateTypeAssociatedMemory(typeof(RunSteps), 256 * 8);
        for (uint starts = 0; starts < 256; starts++)
        {
            for (int pixel = 0; pixel < 8; pixel++)
            {
                table[(starts * 8) + pixel] = (byte)(7 - BitOperations.PopCount(starts >> (pixel + 1)));
            }
        }

        return table;
    }
}
