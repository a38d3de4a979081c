using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>The outputs of one labeling, and their comparison bit for bit.</summary>
internal sealed class Answer : IDisposable
{
    public int Count { get; set; }

    public Mat Labels { get; } = new();

    public Mat Stats { get; } = new();

    public Mat Centroids { get; } = new();

    public static unsafe string? Difference(Mat expected, Mat actual, string name)
    {
        if (expected.Size() != actual.Size() || expected.Type() != actual.Type())
        {
            return $"{name}: expected {expected.Cols}x{expected.Rows} {expected.Type()}, but was "
                + $"{actual.Cols}x{actual.Rows} "
                + $"{actual.Type()}";
        }

        int size = expected.ElemSize(), length = expected.Cols * size;
        (long expectedStep, long actualStep) = (expected.Step(), actual.Step());
        byte* expectedRow = expected.DataPointer, actualRow = actual.DataPointer;
        for (int y = 0, rows = expected.Rows; y < rows; y++, expectedRow += expectedStep, actualRow += actualStep)
        {
            ReadOnlySpan<byte> wanted = new(expectedRow, length), got = new(actualRow, length);
            int x = wanted.CommonPrefixLength(got) / size;
            if (x * size < length)
            {
                return $"{name} at ({x}, {y}): expected bytes {Convert.ToHexString(wanted.Slice(x * size, size))}, but "
                    + "were "
                    + $"{Convert.ToHexString(got.Slice(x * size, size))}";
            }
        }

        GC.KeepAlive(expected);
        GC.KeepAlive(actual);
        return null;
    }

    /// <summary>Describes the first difference, or returns null.</summary>
    public string? Difference(int count, Mat labels, Mat stats, Mat centroids) => count != Count
        ? $"count: expected {Count}, but was {count}"
        : Difference(Labels, labels, "labels")
            ?? Difference(Stats, stats, "stats") ?? Difference(Centroids, centroids, "centroids");

    public string? Difference(Answer actual) => Difference(actual.Count, actual.Labels, actual.Stats, actual.Centroids);

    public void Dispose()
    {
        Labels.Dispose();
        Stats.Dispose();
        Centroids.Dispose();
    }
}
