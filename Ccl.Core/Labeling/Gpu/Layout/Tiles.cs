namespace Ccl.Core.Labeling.Gpu.Layout;

/// <summary>The part of the image that one thread group works on.</summary>
internal static class Tiles
{
    /// <summary>The paper's tile, with a thread for each pixel.</summary>
    public const int PixelColumns = 32, PixelRows = 16;

    /// <summary>The tile of the kernels that have a thread for each word of 32 pixels.</summary>
    public const int WordColumns = 4, WordRows = 32;

    public const int Words = WordColumns * WordRows;

    /// <summary>A word's place when the words are counted tile by tile, with no gaps for partial tiles.</summary>
    public static int WordOrder(int column, int y, int rowWords, int height)
    {
        int left = column - (column % WordColumns);
        int top = y - (y % WordRows);
        int columns = rowWords - left < WordColumns ? rowWords - left : WordColumns;
        int rows = height - top < WordRows ? height - top : WordRows;
        return (top * rowWords) + (left * rows) + ((y - top) * columns) + (column - left);
    }
}
