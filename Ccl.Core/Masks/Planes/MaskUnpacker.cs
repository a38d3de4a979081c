using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Planes;

/// <summary>Writes the bits of an image or volume as bytes of 0 and 255, and perhaps a copy of them.</summary>
internal unsafe struct MaskUnpacker<TSimd> : IParallelBody
    where TSimd : unmanaged, ISimd<TSimd>
{
    public required Plane Bits, Mask, Copy;
    public required SliceStack Stack;
    public required int Width, SliceHeight;
    public required RowShares Shares;

    [MethodImpl(Compile.HotLoop)]
    public readonly void Run(int index)
    {
        int whole = Width / 64, spare = Width % 64;
        nint top = Shares.Top(index), bottom = Shares.Top(index + 1);
        Bounds.Assert(bottom <= (Stack.IsPresent ? Stack.Depth : 1L) * SliceHeight);
        Bounds.Assert(!Copy.IsPresent || Copy.Stride >= RowBits.WordCount(Width) * sizeof(ulong));
        (nint z, nint y) = Math.DivRem(top, SliceHeight);
        for (nint row = top; row < bottom; row++, y++)
        {
            (z, y) = y == SliceHeight ? (z + 1, 0) : (z, y);
            ulong* words = (ulong*)Stack.Slice(Bits, (int)z).Row(y);
            if (Copy.IsPresent)
            {
                Unsafe.CopyBlock(Copy.Row(row), words, (uint)RowBits.WordCount(Width) * sizeof(ulong));
            }

            byte* pixels = Mask.Row(row);
            for (ulong* end = words + whole; words < end; words++, pixels += 64)
            {
                ulong word = *words;
                for (int i = 0; i < 64; i += sizeof(TSimd))
                {
                    TSimd.Store(pixels + i, TSimd.FromBits(word >> i));
                }
            }

            if (spare != 0)
            {
                RowBits.Unpack(*words, pixels, spare);
            }
        }
    }
}
