using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ccl.Core.Runs;

/// <summary>The box, area and coordinate sums of a set of pixels.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ComponentSums
{
    // OpenCV's NaN; double.NaN has the sign bit set.
    private const long NoCentroidBits = 0x7FF8000000000000;

    // The far edges (exclusive) are complemented, so one vector minimum grows the whole box.
    public int Left;
    public int NotRight;
    public int Top;
    public int NotBottom;
    public long SumX;
    public long SumY;
    public int Area;

    public static ComponentSums Empty => new()
    {
        Left = int.MaxValue,
        NotRight = int.MaxValue,
        Top = int.MaxValue,
        NotBottom = int.MaxValue,
    };

    /// <summary>Makes many <see cref="Empty"/>, in two stores each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(ComponentSums* all, int count)
    {
        for (ComponentSums* sums = all, end = all + count; sums < end; sums++)
        {
            Vector256.Create(int.MaxValue, int.MaxValue, int.MaxValue, int.MaxValue, 0, 0, 0, 0).Store((int*)sums);
            sums->Area = 0;
        }
    }

    public readonly int Right => ~NotRight;

    public readonly int Bottom => ~NotBottom;

    /// <summary>The four edges as they are stored.</summary>
    public readonly Vector128<int> Box => Vector128.LoadUnsafe(in Left);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void GrowBox(Vector128<int> box) =>
        Vector128.Min(Vector128.LoadUnsafe(ref Left), box).StoreUnsafe(ref Left);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void GrowBox(int left, int right, int top, int bottom) =>
        GrowBox(Vector128.Create(left, ~right, top, ~bottom));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRun(int start, int end, int y)
    {
        long length = end - start;
        GrowBox(start, end, y, y + 1);
        SumX += (length * ((long)start + end - 1)) >> 1;
        SumY += length * y;
        Area += (int)length;
    }

    public void Add(in ComponentSums other)
    {
        GrowBox(Vector128.LoadUnsafe(in other.Left));
        SumX += other.SumX;
        SumY += other.SumY;
        Area += other.Area;
    }

    public void Transpose() =>
        (Left, NotRight, SumX, Top, NotBottom, SumY) = (Top, NotBottom, SumY, Left, NotRight, SumX);

    /// <summary>Writes OpenCV's rows for a set that is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Write(int* stats, double* centroid)
    {
        Vector128<int> box = Vector128.LoadUnsafe(in Left);
        Vector128<int> corners = Vector128.Shuffle(box, Vector128.Create(0, 2, 1, 3)) ^ Vector128.Create(0, 0, -1, -1);
        Vector128<int> origin = Vector128.Shuffle(box, Vector128.Create(0, 2, 0, 2)) & Vector128.Create(0, 0, -1, -1);
        (corners - origin).Store(stats);
        stats[4] = Area;
        (Vector128.Create((double)SumX, SumY) / Vector128.Create((double)Area)).Store(centroid);
    }

    /// <summary>Writes the rows that OpenCV gives a background with no pixels.</summary>
    public static void WriteEmpty(int* stats, double* centroid)
    {
        stats[0] = -1;
        stats[1] = int.MaxValue;
        stats[2] = stats[3] = stats[4] = 0;
        centroid[0] = centroid[1] = BitConverter.Int64BitsToDouble(NoCentroidBits);
    }
}
