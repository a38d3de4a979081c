namespace Ccl.Files.Pictures;

internal static class MatRows
{
    /// <summary>One row's memory. A whole picture may be longer than a span can be.</summary>
    public static unsafe Span<T> RowOf<T>(this Mat mat, int y)
        where T : unmanaged => new((void*)mat.Ptr(y), checked((int)((long)mat.Cols * mat.ElemSize() / sizeof(T))));

    /// <summary>A new Mat of the same size and channels, with each sample converted.</summary>
    public static Mat Map<TFrom, TTo>(this Mat source, int depth, Func<TFrom, TTo> convert)
        where TFrom : unmanaged
        where TTo : unmanaged => source.MapTo(MatType.MakeType(depth, source.Channels()), convert);

    /// <summary>
    /// A new Mat of the same size, with one <typeparamref name="TTo"/> for each <typeparamref name="TFrom"/>.
    /// </summary>
    public static Mat MapTo<TFrom, TTo>(this Mat source, MatType type, Func<TFrom, TTo> convert)
        where TFrom : unmanaged
        where TTo : unmanaged
    {
        var target = new Mat(source.Size(), type);
        for (int y = 0, height = source.Rows; y < height; y++)
        {
            Span<TFrom> from = source.RowOf<TFrom>(y);
            Span<TTo> to = target.RowOf<TTo>(y);
            for (int x = 0; x < to.Length; x++)
            {
                to[x] = convert(from[x]);
            }
        }

        return target;
    }

    /// <summary>A new Mat of another depth.</summary>
    public static Mat Converted(this Mat source, int depth, double scale = 1, double offset = 0)
    {
        var target = new Mat();
        source.ConvertTo(target, depth, scale, offset);
        return target;
    }

    /// <summary>A new mask of the pixels that pass a comparison.</summary>
    public static Mat Where(this Mat source, CmpTypes comparison, double value)
    {
        var mask = new Mat();
        Cv2.Compare(source, value, mask, comparison);
        return mask;
    }
}
