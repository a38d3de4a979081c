using Ccl.OpenCv.Benchmarks;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Options;

/// <summary>
/// Each option done the slow way: OpenCV step by step for masks, and a flood fill for multi-valued images.
/// </summary>
internal static class OptionsOracle
{
    public static Answer Label(Mat image, LabelOptions options)
    {
        if (options.MultiValued)
        {
            int[] values = options.FillHoles ? FilledValues(image, options) : image.Ints();
            bool[] isLabeled = [.. values.Select(value => value != options.Background)];
            using Answer all = FloodFill(values, isLabeled, image.Size(), options.Connectivity);
            return FloodFill(values, Selected(all, options, values), image.Size(), options.Connectivity);
        }

        using Mat mask = options.FillHoles ? Filled(image, options) : image.Clone();
        using Answer unselected = Oracle.OpenCv(mask, options);
        using Mat cleaned = ToMask(Selected(unselected, options), image.Size());
        return Oracle.OpenCv(cleaned, options);
    }

    private static Mat Filled(Mat image, LabelOptions options)
    {
        using Mat background = image.Equals(0);
        var other = options.Connectivity == PixelConnectivity.Connectivity4
            ? PixelConnectivity.Connectivity8
            : PixelConnectivity.Connectivity4;
        using Answer gaps = Oracle.OpenCv(background, new LabelOptions { Connectivity = other });
        using Mat holes = ToMask(
            Selected(gaps, new LabelOptions { ExcludeBorder = true, MaxArea = options.MaxHoleArea }), image.Size());
        return holes | image;
    }

    private static int[] FilledValues(Mat image, LabelOptions options)
    {
        int[] values = image.Ints(), filled = [.. values];
        var other = options.Connectivity == PixelConnectivity.Connectivity4
            ? PixelConnectivity.Connectivity8
            : PixelConnectivity.Connectivity4;
        using Answer gaps =
            FloodFill(values, [.. values.Select(value => value == options.Background)], image.Size(), other);
        bool[] isHole = Selected(gaps, new LabelOptions { ExcludeBorder = true, MaxArea = options.MaxHoleArea });
        foreach (IGrouping<int, int> hole in gaps.Labels.Ints().Index().Where(pixel => isHole[pixel.Index])
            .GroupBy(pixel => pixel.Item, pixel => pixel.Index))
        {
            int[] around =
                [.. hole.SelectMany(pixel => Neighbours(pixel, image.Size(), other)).Where(pixel => !isHole[pixel])
                .Select(pixel => values[pixel]).Distinct()];
            hole.Where(_ => around.Length == 1).ToList().ForEach(pixel => filled[pixel] = around[0]);
        }

        return filled;
    }

    private static bool[] Selected(Answer all, LabelOptions options, int[] values = null)
    {
        int[] valueOf = new int[all.Count];
        all.Labels.Ints().Zip(values ?? []).ToList().ForEach(pixel => valueOf[pixel.First] = pixel.Second);
        int[][] stats = [.. all.Stats.Ints().Chunk(5)];
        HashSet<int> kept = [.. Enumerable.Range(1, all.Count - 1)
            .Where(label => stats[label][4] >= options.MinArea && stats[label][4] <= options.MaxArea)
            .Where(
                label =>
                    !options.ExcludeBorder || (stats[label] is [> 0 and var x, > 0 and var y, var width, var height, _]
                && x + width < all.Labels.Cols && y + height < all.Labels.Rows))
            .GroupBy(label => valueOf[label])
            .SelectMany(
                labels => labels.OrderByDescending(label => stats[label][4])
                    .Take(options.KeepLargestPerValue ?? int.MaxValue))
            .OrderByDescending(label => stats[label][4]).ThenBy(label => label)
            .Take(options.KeepLargest ?? int.MaxValue)];
        return [.. all.Labels.Ints().Select(kept.Contains)];
    }

    private static Mat ToMask(bool[] isSet, Size size) =>
        Benchmarks.Inputs.Patterns.Where(size.Width, size.Height, (x, y) => isSet[(y * size.Width) + x]);

    private static Answer FloodFill(int[] values, bool[] isLabeled, Size size, PixelConnectivity connectivity)
    {
        var answer = new Answer { Count = 1 };
        int[] labels = new int[values.Length];
        var waiting = new Stack<int>();
        for (int seed = 0; seed < values.Length; seed++)
        {
            if (isLabeled[seed] && labels[seed] == 0)
            {
                labels[seed] = answer.Count++;
                waiting.Push(seed);
            }

            while (waiting.TryPop(out int pixel))
            {
                foreach (int next in Neighbours(pixel, size, connectivity)
                    .Where(next => labels[next] == 0 && values[next] == values[pixel]))
                {
                    labels[next] = labels[pixel];
                    waiting.Push(next);
                }
            }
        }

        answer.Labels.Create(size, MatType.CV_32SC1);
        labels.CopyTo(answer.Labels.AsSpan<int>());
        Measure(answer, labels, size.Width);
        return answer;
    }

    private static IEnumerable<int> Neighbours(int pixel, Size size, PixelConnectivity connectivity)
    {
        for (int i = 0; i < 9; i++)
        {
            int x = (pixel % size.Width) + (i % 3) - 1, y = (pixel / size.Width) + (i / 3) - 1;
            if (x >= 0 && y >= 0 && x < size.Width && y < size.Height
                && (i % 2 == 1 || connectivity == PixelConnectivity.Connectivity8))
            {
                yield return (y * size.Width) + x;
            }
        }
    }

    private static void Measure(Answer answer, int[] labels, int width)
    {
        answer.Stats.Create(answer.Count, 5, MatType.CV_32SC1);
        answer.Centroids.Create(answer.Count, 2, MatType.CV_64FC1);
        ((int[])[-1, int.MaxValue, 0, 0, 0]).CopyTo(answer.Stats.AsSpan<int>());
        answer.Centroids.AsSpan<long>()[..2].Fill(0x7FF8000000000000);
        foreach (IGrouping<int, Point> pixels in labels.Index()
            .GroupBy(pixel => pixel.Item, pixel => new Point(pixel.Index % width, pixel.Index / width)))
        {
            Rect box = Cv2.BoundingRect(pixels);
            int area = pixels.Count();
            ((int[])[box.X, box.Y, box.Width, box.Height, area]).CopyTo(answer.Stats.AsSpan<int>()[(5 * pixels.Key)..]);
            answer.Centroids.Set(pixels.Key, 0, (double)pixels.Sum(pixel => (long)pixel.X) / area);
            answer.Centroids.Set(pixels.Key, 1, (double)pixels.Sum(pixel => (long)pixel.Y) / area);
        }
    }
}
