namespace Ccl.Core.Simd;

/// <summary>Makes an object whose code computes on the vectors of one width.</summary>
internal interface IVectorFactory<out TResult>
{
    TResult Create<TSimd>()
        where TSimd : unmanaged, ISimd<TSimd>;
}

internal partial interface ISimd
{
    /// <summary>Goes from a width to its vectors.</summary>
    static abstract TResult Create<TResult>(IVectorFactory<TResult> factory);
}

/// <summary>
/// A width's vector as a value, so that a kernel is written once for all widths. A vector is only bits: each operation
/// says what its elements are. A lane is 16 bytes.
/// </summary>
internal unsafe interface ISimd<TSelf> : ISimd
    where TSelf : unmanaged, ISimd<TSelf>
{
    static abstract TSelf operator &(TSelf left, TSelf right);

    static abstract TSelf operator |(TSelf left, TSelf right);

    static abstract TSelf operator ^(TSelf left, TSelf right);

    static abstract TSelf Load(void* source);

    /// <summary>Lanes that lie <paramref name="stride"/> bytes apart.</summary>
    static abstract TSelf LoadLanes(byte* source, int stride);

    /// <summary>Bytes, each as a 32-bit element.</summary>
    static abstract TSelf LoadWidened(byte* source);

    static abstract void Store(void* target, TSelf value);

    static abstract TSelf Repeat<T>(T element);

    /// <summary>The same 16 bytes in each lane.</summary>
    static abstract TSelf RepeatLane(ulong low, ulong high);

    /// <summary>The last 32-bit element, in each.</summary>
    static abstract TSelf RepeatLast(TSelf value);

    static abstract TSelf Add<T>(TSelf left, TSelf right);

    static abstract TSelf Subtract<T>(TSelf left, TSelf right);

    static abstract TSelf Multiply<T>(TSelf left, TSelf right);

    /// <summary>Bytes times signed bytes, with each pair of products summed. A sum must fit 16 signed bits.</summary>
    static abstract TSelf MultiplyBytePairs(TSelf bytes, TSelf weights);

    /// <summary>Signed 16-bit elements, with each pair of products summed into 32 bits.</summary>
    static abstract TSelf MultiplyShortPairs(TSelf left, TSelf right);

    /// <summary>Signed 16-bit elements: their products in 32768ths, with halves rounded up.</summary>
    static abstract TSelf MultiplyRounded(TSelf left, TSelf right);

    /// <summary>
    /// In each lane, the elements of the one and then of the other, as a byte, sbyte or short of half their size. Each
    /// must fit.
    /// </summary>
    static abstract TSelf NarrowLanes<T>(TSelf first, TSelf second);

    static abstract TSelf Divide<T>(TSelf left, TSelf right);

    static abstract TSelf Min<T>(TSelf left, TSelf right);

    static abstract TSelf Max<T>(TSelf left, TSelf right);

    static abstract TSelf Equal<T>(TSelf left, TSelf right);

    static abstract TSelf Above<T>(TSelf left, TSelf right);

    static abstract TSelf AtLeast<T>(TSelf left, TSelf right);

    static abstract TSelf ShiftLeft<T>(TSelf value, int count);

    /// <summary>Keeps the sign if <typeparamref name="T"/> has one.</summary>
    static abstract TSelf ShiftRight<T>(TSelf value, int count);

    /// <summary>From 32-bit integers.</summary>
    static abstract TSelf ToSingle(TSelf value);

    /// <summary>Each 32-bit element, plus all those before it.</summary>
    static abstract TSelf RunningSum(TSelf value);

    /// <summary>Picks bytes within each lane, by indices of 0 to 15.</summary>
    static abstract TSelf ShuffleLanes(TSelf value, TSelf indices);

    /// <summary>The top bit of each element.</summary>
    static abstract ulong Signs<T>(TSelf value);

    /// <summary>A byte of 255 for each set bit, and of 0 for each other.</summary>
    static abstract TSelf FromBits(ulong bits);
}

/// <summary>Lets <see cref="SimdWidth.Specialise"/> serve a factory that needs vectors.</summary>
internal sealed class WithVectors<TResult>(IVectorFactory<TResult> factory) : ISimdFactory<TResult>
{
    public TResult Create<TSimd>()
        where TSimd : struct, ISimd => TSimd.Create(factory);
}
