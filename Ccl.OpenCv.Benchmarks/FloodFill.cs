using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>The plainest labeler of volumes, which shares nothing with the library and so can judge it.</summary>
internal static class FloodFill
{
    /// <summary>
    /// Numbers the components in the order of their first voxels. Uses only the options that say what is joined.
    /// </summary>
    public static int[] Label(Mat volume, VolumeOptions options)
    {
        int depth = volume.Size(0), height = volume.Size(1), width = volume.Size(2), count = 0;
        int[] values = Voxels.Values(volume), labels = new int[values.Length];
        int reach = (int)options.Connectivity switch { 6 => 1, 18 => 2, _ => 3 };
        (int X, int Y, int Z)[] steps =
        [
            .. from z in Enumerable.Range(-1, 3)
               from y in Enumerable.Range(-1, 3)
               from x in Enumerable.Range(-1, 3)
               where (x * x) + (y * y) + (z * z) <= reach
               select (x, y, z),
        ];
        var waiting = new Queue<int>();
        for (int first = 0; first < values.Length; first++)
        {
            if (labels[first] != 0 || values[first] == options.Background)
            {
                continue;
            }

            labels[first] = ++count;
            for (waiting.Enqueue(first); waiting.TryDequeue(out int at);)
            {
                (int X, int Y, int Z) here = (at % width, at / width % height, at / width / height);
                foreach ((int X, int Y, int Z) step in steps)
                {
                    int x = here.X + step.X, y = here.Y + step.Y, z = here.Z + step.Z,
                        next = (((z * height) + y) * width) + x;
                    if ((uint)x < width && (uint)y < height && (uint)z < depth && labels[next] == 0
                        && (options.MultiValued ? values[next] == values[at] : values[next] != 0))
                    {
                        labels[next] = count;
                        waiting.Enqueue(next);
                    }
                }
            }
        }

        return labels;
    }
}
