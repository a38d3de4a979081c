namespace Ccl.OpenCv.Demo.Label;

/// <summary>The rule for <c>--open</c> and <c>--close</c>.</summary>
internal static class CleanUp
{
    /// <summary>Null if there is nothing to do.</summary>
    public static PixelRule? RuleOf(LabelSettings settings)
    {
        Func<int, Mat> brush = settings.IsVolume ? Ball : Disc;
        using Mat opening = brush(settings.OpenRadius), closing = brush(settings.CloseRadius);
        return (settings.OpenRadius, settings.CloseRadius) switch
        {
            (0, 0) => null,
            (_, 0) => PixelRule.NonZero.Open(opening),
            (0, _) => PixelRule.NonZero.Close(closing),
            _ => PixelRule.NonZero.Open(opening).Close(closing),
        };
    }

    private static Mat Disc(int radius) =>
        Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size((2 * radius) + 1, (2 * radius) + 1));

    /// <summary>The voxels no further than the radius from the middle one.</summary>
    private static Mat Ball(int radius)
    {
        int[] squares = [.. Enumerable.Range(-radius, (2 * radius) + 1).Select(step => step * step)];
        byte[] voxels =
        [
            .. from z in squares
               from y in squares
               from x in squares
               select x + y + z <= radius * radius ? (byte)1 : (byte)0,
        ];
        using Mat column = Mat.FromArray(voxels);
        return column.Reshape(1, squares.Length, squares.Length, squares.Length);
    }
}
