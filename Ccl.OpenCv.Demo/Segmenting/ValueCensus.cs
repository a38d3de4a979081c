using System.Runtime.InteropServices;
using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>
/// Tells values that are names, as in a label image, from values that are brightness. A name fills solid patches. The
/// values of a photo, or of a drawing's soft edges, lie mostly beside other values.
/// </summary>
internal sealed class ValueCensus
{
    // So few values are classes however they are scattered.
    private const int FewValues = 8;

    // A photo has shown what it is by then.
    private const int EnoughEdges = 100_000;

    // A prime, so that stepping by it visits every row, and the first visits are spread over the picture.
    private const long RowStride = 2_654_435_761;

    // For each value, how many more of its neighbours are like it than unlike it. Zero counts as neither.
    private readonly Dictionary<PixelValue, long> solidity = [];
    private int edges;

    public ValueCensus(Picture picture)
    {
        (int width, int height) = picture.Pixels.Size();
        PixelValue[] row = new PixelValue[width], below = new PixelValue[width];
        for (long visit = 0; visit < height && edges < EnoughEdges; visit++)
        {
            int y = (int)(visit * RowStride % height);
            ReadRow(picture, y, row);
            Array.Clear(below);
            if (y + 1 < height)
            {
                ReadRow(picture, y + 1, below);
            }

            Add(row, below);
        }
    }

    /// <summary>Whether there are more values than a mask has. Missing and infinite pixels count as zero.</summary>
    public bool HasSeveralValues => solidity.Count > 2;

    public bool LooksLikeLabels =>
        solidity.Count <= FewValues || 2 * solidity.Values.Count(balance => balance >= 0) > solidity.Count;

    private static void ReadRow(Picture picture, int y, PixelValue[] row)
    {
        PixelValue.ReadRow(picture.Stored, y, row);
        Span<byte> missing = picture.Missing is null ? [] : picture.Missing.RowOf<byte>(y);
        Span<byte> measurable = picture.Measurable is null ? [] : picture.Measurable.RowOf<byte>(y);
        for (int x = 0; x < Math.Max(missing.Length, measurable.Length); x++)
        {
            if ((!missing.IsEmpty && missing[x] != 0) || (!measurable.IsEmpty && measurable[x] == 0))
            {
                row[x] = default;
            }
        }
    }

    private void Add(PixelValue[] row, PixelValue[] below)
    {
        for (int x = 0; x < row.Length;)
        {
            PixelValue value = row[x];
            long balance = 0;
            for (; x < row.Length && row[x] == value; x++)
            {
                if (value != default)
                {
                    balance += Weigh(value, below[x]) + Weigh(value, x + 1 < row.Length ? row[x + 1] : default);
                }
            }

            CollectionsMarshal.GetValueRefOrAddDefault(solidity, value, out _) += balance;
        }
    }

    private int Weigh(PixelValue value, PixelValue neighbour)
    {
        if (neighbour == value || neighbour == default)
        {
            return neighbour == value ? 1 : 0;
        }

        edges++;
        return -1;
    }
}
