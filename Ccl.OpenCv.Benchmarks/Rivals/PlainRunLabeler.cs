using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals;

/// <summary>
/// What a good programmer writes in an hour: find the runs with vectors, join them, and sum in the loop that paints.
/// It has one thread, numbers in raster order, takes rows of whole vectors, and leaves out the background's stats.
/// It writes past the last label, so the label image needs a spare row.
/// </summary>
internal sealed unsafe class PlainRunLabeler(int width, int height)
{
    private readonly int[] edges = new int[(width + 2) * height];
    private readonly int[] parents = new int[((width / 2) + 1) * height];
    private readonly int[] firstRuns = new int[height + 1];
    private readonly Blob[] blobs = new Blob[((width / 2) + 1) * height];
    private int count;

    public void Label(Mat mask, Mat labels, PixelConnectivity connectivity)
    {
        fixed (int* edge = edges, parent = parents, firstRun = firstRuns)
        fixed (Blob* blob = blobs)
        {
            Join(mask.DataPointer, edge, parent, firstRun, connectivity == PixelConnectivity.Connectivity8 ? 1 : 0);
            count = Paint((int*)labels.DataPointer, edge, parent, firstRun, blob);
        }
    }

    /// <summary>Describes how the last answer differs from OpenCV's, or returns null.</summary>
    public string? Difference(Mat mask, Mat labels, PixelConnectivity connectivity)
    {
        using var wanted = new Answer();
        int labelCount = Cv2.ConnectedComponentsWithStatsWithAlgorithm(
            mask, wanted.Labels, wanted.Stats, wanted.Centroids, connectivity, MatType.CV_32S,
            ConnectedComponentsAlgorithmsTypes.WU);
        Blob[] found = blobs[..count];
        bool isSame = labelCount == count + 1
            && found.SelectMany(b => new[] { b.Left, b.Top, b.Right - b.Left, b.Bottom - b.Top, b.Area })
                .SequenceEqual(wanted.Stats.AsSpan<int>()[5..].ToArray())
            && found.SelectMany(b => new[] { b.TwiceSumX / 2.0 / b.Area, (double)b.SumY / b.Area })
                .SequenceEqual(wanted.Centroids.AsSpan<double>()[2..].ToArray());
        return isSame ? Answer.Difference(wanted.Labels, labels, "labels") : "the rival's stats";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(int* parent, int run)
    {
        while (parent[run] != run)
        {
            run = parent[run] = parent[parent[run]];
        }

        return run;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(int* from, int* to, int label)
    {
        Vector256<int> labels = Vector256.Create(label);
        do
        {
            labels.Store(from);
            labels.Store(from + 8);
            from += 16;
        }
        while (from < to);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(byte* row, int* edge, int* parent, int* firstRun, int reach)
    {
        for (int y = 0, n = 0, columns = width; y < height; y++, row += columns)
        {
            uint carry = 0;
            for (int x = 0; x < columns; x += 32)
            {
                uint bits = ~Vector256.Equals(Vector256.Load(row + x), default).ExtractMostSignificantBits();
                for (uint changes = bits ^ ((bits << 1) | carry); changes != 0; changes &= changes - 1)
                {
                    edge[n++] = x + BitOperations.TrailingZeroCount(changes);
                }

                carry = bits >> 31;
            }

            edge[n] = columns;
            n += (int)carry;
            firstRun[y + 1] = n / 2;
            for (int run = firstRun[y], aboveEnd = run, above = y == 0 ? 0 : firstRun[y - 1]; run < n / 2; run++)
            {
                int root = parent[run] = run;
                while (above < aboveEnd && edge[(2 * above) + 1] + reach <= edge[2 * run])
                {
                    above++;
                }

                for (int other = above; other < aboveEnd && edge[2 * other] < edge[(2 * run) + 1] + reach; other++)
                {
                    int otherRoot = Find(parent, other);
                    parent[Math.Max(root, otherRoot)] = root = Math.Min(root, otherRoot);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Paint(int* row, int* edge, int* parent, int* firstRun, Blob* all)
    {
        int found = 0;
        for (int y = 0, run = 0; y < height; y++, row += width)
        {
            int x = 0;
            for (; run < firstRun[y + 1]; run++)
            {
                int start = edge[2 * run], end = edge[(2 * run) + 1], length = end - start;
                bool isRoot = parent[run] == run;
                int label = parent[run] = isRoot ? ++found : parent[parent[run]];
                ref Blob blob = ref all[label - 1];
                if (isRoot)
                {
                    blob = new Blob { Left = start, Top = y };
                }

                (blob.Left, blob.Right, blob.Bottom) = (Math.Min(blob.Left, start), Math.Max(blob.Right, end), y + 1);
                blob.Area += length;
                blob.TwiceSumX += (long)length * (start + end - 1);
                blob.SumY += (long)length * y;
                Fill(row + x, row + start, 0);
                Fill(row + start, row + (x = end), label);
            }

            Fill(row + x, row + width, 0);
        }

        return found;
    }

    private struct Blob
    {
        public int Left, Top, Right, Bottom, Area;
        public long TwiceSumX, SumY;
    }
}
