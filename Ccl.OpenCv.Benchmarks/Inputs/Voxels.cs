using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Inputs;

/// <summary>Volumes made from a rule, for the benchmarks and the tests.</summary>
internal static unsafe class Voxels
{
    public static Mat Where(int width, int height, int depth, Func<int, int, int, bool> isSet) =>
        From(width, height, depth, MatType.CV_8UC1, (x, y, z) => isSet(x, y, z) ? byte.MaxValue : 0);

    /// <summary><paramref name="type"/> is CV_8U, CV_16U or CV_32S.</summary>
    public static Mat From(int width, int height, int depth, MatType type, Func<int, int, int, int> valueAt)
    {
        var volume = new Mat([depth, height, width], type);
        byte* voxel = volume.DataPointer;
        int size = volume.ElemSize();
        for (int z = 0; z < depth; z++)
        {
            for (int y = 0; y < height; y++)
            {
                for (int x = 0; x < width; x++, voxel += size)
                {
                    int value = valueAt(x, y, z);
                    Buffer.MemoryCopy(&value, voxel, size, size);
                }
            }
        }

        return volume;
    }

    /// <summary>A number from 0 to 1 that depends only on its arguments.</summary>
    public static double Chance(int x, int y, int z, int seed)
    {
        ulong bits = ((uint)x * 0x9E3779B97F4A7C15) + ((uint)y * 0xC2B2AE3D27D4EB4F)
            + ((uint)z * 0x165667B19E3779F9UL) + ((uint)seed * 0xD6E8FEB86659FD93);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (bits >> 11) / (double)(1L << 53);
    }

    /// <summary>Cubes of <paramref name="grain"/> voxels a side, each set with the given probability.</summary>
    public static Mat Noise(int width, int height, int depth, double density, int grain = 1, int seed = 1) =>
        Where(width, height, depth, (x, y, z) => Chance(x / grain, y / grain, z / grain, seed) < density);

    /// <summary>
    /// Noise on a grid of 16 voxels, smoothly interpolated and cut so that about a quarter is foreground.
    /// </summary>
    public static Mat Blobs(int side)
    {
        const int Spacing = 16;
        double[] ease = [.. Enumerable.Range(0, Spacing).Select(step => (1 - Math.Cos(Math.PI * step / Spacing)) / 2)];
        return Where(side, side, side, (x, y, z) =>
        {
            double AlongX(int dy, int dz) => double.Lerp(Corner(0, dy, dz), Corner(1, dy, dz), ease[x % Spacing]);
            double AlongY(int dz) => double.Lerp(AlongX(0, dz), AlongX(1, dz), ease[y % Spacing]);
            double Corner(int dx, int dy, int dz) =>
                Chance((x / Spacing) + dx, (y / Spacing) + dy, (z / Spacing) + dz, seed: 1);
            return double.Lerp(AlongY(0), AlongY(1), ease[z % Spacing]) > 0.63;
        });
    }

    /// <summary>A mask with a cube of 2 voxels a side taken out at one place in a hundred.</summary>
    public static Mat Porous(Mat mask)
    {
        Mat porous = Noise(mask.Size(2), mask.Size(1), mask.Size(0), density: 0.99, grain: 2);
        Cv2.BitwiseAnd(porous, mask, porous);
        return porous;
    }

    /// <summary>A dense segmentation: each voxel has the number of the nearest of 512 scattered points.</summary>
    public static Mat Cells(int side, MatType type)
    {
        const int Across = 8;
        int spacing = side / Across;
        Point3d[] seeds =
        [
            .. from z in Enumerable.Range(0, Across)
               from y in Enumerable.Range(0, Across)
               from x in Enumerable.Range(0, Across)
               select new Point3d(x + Chance(x, y, z, 1), y + Chance(x, y, z, 2), z + Chance(x, y, z, 3)) * spacing,
        ];
        return From(side, side, side, type, (x, y, z) =>
        {
            (double Distance, int Seed) nearest = (double.MaxValue, 0);
            for (int k = Math.Max(0, (z / spacing) - 1); k <= Math.Min(Across - 1, (z / spacing) + 1); k++)
            {
                for (int j = Math.Max(0, (y / spacing) - 1); j <= Math.Min(Across - 1, (y / spacing) + 1); j++)
                {
                    for (int i = Math.Max(0, (x / spacing) - 1); i <= Math.Min(Across - 1, (x / spacing) + 1); i++)
                    {
                        int seed = (((k * Across) + j) * Across) + i;
                        double dx = seeds[seed].X - x, dy = seeds[seed].Y - y, dz = seeds[seed].Z - z,
                            distance = (dx * dx) + (dy * dy) + (dz * dz);
                        nearest = distance < nearest.Distance ? (distance, seed) : nearest;
                    }
                }
            }

            return nearest.Seed + 1;
        });
    }

    /// <summary>The elements of a continuous Mat.</summary>
    public static Span<T> Of<T>(Mat volume)
        where T : unmanaged => new(volume.DataPointer, (int)volume.Total());

    public static int[] Values(Mat volume)
    {
        using var wide = new Mat();
        volume.ConvertTo(wide, MatType.CV_32S);
        return Of<int>(wide).ToArray();
    }
}
