namespace Ccl.Core.Contract;

/// <summary>A point of a contour, laid out as OpenCV's. Read as one 64-bit number it is x + y·2³².</summary>
internal readonly record struct Vertex(int X, int Y)
{
    public static long Pack(long x, long y) => x + (y << 32);
}
