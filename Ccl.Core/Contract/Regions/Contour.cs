using System.Runtime.CompilerServices;

namespace Ccl.Core.Contract;

/// <summary>One traced contour. Contours are numbered in the raster order of their starts; number 0 is the frame round the image.</summary>
internal unsafe struct Contour
{
    public const int Frame = 0;

    /// <summary>The starting pixel, then each later pixel at which the direction changes.</summary>
    public Vertex* Vertices;

    public int VertexCount;

    /// <summary>The number of the contour around this one, which is always lower.</summary>
    public int Parent;

    public bool IsHole;

    /// <summary>Whether the direction changes at the starting pixel, as it does in all but some holes.</summary>
    public bool StartsAtCorner;

    /// <summary>The pixels at which the direction changes.</summary>
    public readonly ReadOnlySpan<Vertex> Corners => StartsAtCorner ? new(Vertices, VertexCount) : new(Vertices + 1, VertexCount - 1);

    /// <summary>The number of steps round the contour, or 1 for a lone pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly int CountPixels()
    {
        long steps = 0;
        Vertex from = Vertices[VertexCount - 1];
        foreach (Vertex to in new ReadOnlySpan<Vertex>(Vertices, VertexCount))
        {
            steps += Steps(from, to);
            from = to;
        }

        return steps <= Array.MaxLength ? Math.Max((int)steps, 1) : throw TooLong();
    }

    /// <summary>Writes every pixel on the way, as many as <see cref="CountPixels"/> gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void WritePixels(Vertex* pixels)
    {
        *pixels = *Vertices;
        var next = (long*)pixels;
        for (int i = 0; i < VertexCount; i++)
        {
            Vertex from = Vertices[i], to = Vertices[i + 1 < VertexCount ? i + 1 : 0];
            long step = Vertex.Pack(Math.Sign(to.X - from.X), Math.Sign(to.Y - from.Y));
            for (long pixel = Vertex.Pack(from.X, from.Y), end = Vertex.Pack(to.X, to.Y); pixel != end; pixel += step)
            {
                *next++ = pixel;
            }
        }
    }

    public static InsufficientMemoryException TooLong() => new("A contour has too many points for an array. Trace the mask in parts.");

    // A side is level, upright or diagonal, so its two lengths are equal unless one is zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Steps(Vertex from, Vertex to) => Magnitude(to.X - from.X) | Magnitude(to.Y - from.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Magnitude(int value) => (value ^ (value >> 31)) - (value >> 31);
}
