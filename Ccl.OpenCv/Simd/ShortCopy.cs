using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ccl.OpenCv.Simd;

/// <summary>Copies so short that a call would cost more than they do.</summary>
internal static unsafe class ShortCopy
{
    /// <summary>From 1 to 64 bytes, as two moves that may overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Bytes(byte* from, byte* to, nint count)
    {
        if (count >= 16)
        {
            if (count > 32)
            {
                Ends<Vector256<byte>>(from, to, count);
            }
            else
            {
                Ends<Vector128<byte>>(from, to, count);
            }
        }
        else if (count >= 8)
        {
            Ends<long>(from, to, count);
        }
        else if (count >= 4)
        {
            Ends<int>(from, to, count);
        }
        else
        {
            to[count >> 1] = from[count >> 1];
            Ends<byte>(from, to, count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Ends<T>(byte* from, byte* to, nint count)
        where T : unmanaged
    {
        Unsafe.WriteUnaligned(to, Unsafe.ReadUnaligned<T>(from));
        Unsafe.WriteUnaligned(to + count - sizeof(T), Unsafe.ReadUnaligned<T>(from + count - sizeof(T)));
    }
}
