using Ccl.Core.Contract;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>An image on the device: rows of <paramref name="Pitch"/> words, with pixels of 2^<paramref name="Depth"/> bits.</summary>
internal readonly record struct PackedImage(IGpuBuffer Buffer, int Pitch, int Depth, int? Background = 0)
{
    /// <summary>Where in the buffer it begins. Only an intensity image may begin past 0.</summary>
    public int Start { get; init; }

    public int HasBackground => Background is null ? 0 : 1;

    public static int PitchOf(int width, int depth) => Groups.Cover(width, 32 >> depth);

    public static int DepthOf(in Plane pixels) => int.Log2(8 * pixels.ElementSize);

    /// <summary>The same rows in the staging memory that is copied to the buffer.</summary>
    public unsafe Plane In(int* staging) => new(staging + Start, (nint)Pitch * sizeof(int), sizeof(int));
}
