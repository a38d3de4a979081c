using System.Runtime.CompilerServices;

namespace Ccl.Core.Outputs.Contours;

/// <summary>Managed arrays that are reused from one component to the next.</summary>
internal static class Scratch
{
    /// <summary>Makes room for <paramref name="length"/> items. What the array held may be lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, long length)
        where T : unmanaged
    {
        if (array.Length < length)
        {
            array = Allocate<T>(length, array.Length);
        }
    }

    public static long Bytes<T>(T[] array) => (long)array.Length * Unsafe.SizeOf<T>();

    private static T[] Allocate<T>(long needed, long held) => needed > Array.MaxLength
        ? throw new InsufficientMemoryException("A component has too many runs for its contour to be traced. Label the image in parts.")
        : GC.AllocateUninitializedArray<T>((int)Math.Clamp(2 * held, needed, Array.MaxLength));
}
