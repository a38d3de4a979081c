using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ccl.Core.Simd;

/// <summary>Makes an object whose code is specialised for one vector width.</summary>
internal interface ISimdFactory<out TResult>
{
    TResult Create<TSimd>()
        where TSimd : struct, ISimd;
}

/// <summary>The one place where vector code steps down from 512 to 256 to 128 bits.</summary>
internal static class SimdWidth
{
    public static int Widest =>
        Vector512.IsHardwareAccelerated && Avx512BW.IsSupported ? 512 : Avx2.IsSupported ? 256 : 128;

    public static TResult Specialise<TResult>(int bits, ISimdFactory<TResult> factory) => bits switch
    {
        512 => factory.Create<Simd512>(),
        256 => factory.Create<Simd256>(),
        _ => factory.Create<Simd128>(),
    };
}
