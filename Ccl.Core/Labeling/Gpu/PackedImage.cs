using Ccl.Core.Contract;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>How an image lies in a buffer of integers. The default value stands for one that is absent.</summary>
/// <param name="Pitch">Integers in a row.</param>
/// <param name="Depth">A pixel has 2 to this power bits.</param>
/// <param name="Background">The value that is not labeled, if any.</param>
internal readonly record struct PackedImage(int Pitch, int Depth, int? Background = 0)
{
    /// <summary>Where in the buffer it begins. Only an intensity image may begin past 0.</summary>
    public long Start { get; init; }

    public bool IsPresent => Pitch != 0;

    public int HasBackground => Background is null ? 0 : 1;

    /// <summary>The pixels that a request compares: its values, or a bit for each.</summary>
    public static PackedImage Of(in LabelRequest request) => request.MultiValued
        ? OfPixels(request.Image, request.Width) with { Background = request.Background }
        : new PackedImage(Groups.Cover(request.Width, 32), Depth: 0);

    /// <summary>It shares the image's buffer, because on DirectX each copy is a submission.</summary>
    public static PackedImage IntensityOf(in LabelRequest request) => request.Intensity.IsPresent
        ? OfPixels(request.Intensity, request.Width) with { Start = Of(request).End(request.Height) }
        : default;

    public long End(int height) => Start + ((long)Pitch * height);

    /// <summary>The same rows in the mapped memory that is copied to the buffer.</summary>
    public unsafe Plane In(int* staging) => new(staging + Start, (nint)Pitch * sizeof(int), sizeof(int));

    private static PackedImage OfPixels(in Plane pixels, int width)
    {
        int depth = int.Log2(8 * pixels.ElementSize);
        return new PackedImage(Groups.Cover(width, 32 >> depth), depth);
    }
}
