using Ccl.OpenCv.Benchmarks.Inputs;

namespace Ccl.OpenCv.Tests.Support;

/// <summary>Stand-ins for the real photos, masks and videos. Each is drawn when first asked for.</summary>
internal static class DrawnData
{
    private static readonly Lock Gate = new();
    private static readonly DirectoryInfo Folder = Directory.CreateTempSubdirectory("ccl-drawn-");

    static DrawnData() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Folder.Delete(recursive: true);

    public static string StandInFor(string relativePath)
    {
        string path = Path.Combine(Folder.FullName, relativePath.Replace('/', '-'));
        int seed = relativePath.Sum(letter => letter);
        lock (Gate)
        {
            path += relativePath.StartsWith("video/", StringComparison.Ordinal) ? ".avi" : "";
            if (Path.Exists(path))
            {
                return path;
            }

            switch (relativePath.Split('/'))
            {
                case ["photos"]:
                    Directory.CreateDirectory(path);
                    Save(Path.Combine(path, "clouds.png"), Photo(seed));
                    break;
                case ["photos", _]:
                    Save(path, Photo(seed));
                    break;
                case ["masks", var name]:
                    Save(path, Nuclei(seed, areNumbered: name.Contains("instances", StringComparison.Ordinal)));
                    break;
                case ["video", _]:
                    WriteVideo(path, seed);
                    break;
                default:
                    throw new ArgumentException($"Nothing is drawn for {relativePath}.", nameof(relativePath));
            }
        }

        return path;
    }

    private static void Save(string path, Mat picture)
    {
        using (picture)
        {
            File.WriteAllBytes(path, picture.ToBytes(Path.GetExtension(path)));
        }
    }

    private static Mat Photo(int seed)
    {
        using Mat blue = Photos.Clouds(seed), green = Photos.Clouds(seed + 1), red = Photos.Clouds(seed + 2);
        var photo = new Mat();
        Cv2.Merge([blue, green, red], photo);

        // Unrelated channels make a dull grey, so the contrast is doubled.
        photo.ConvertTo(photo, MatType.CV_8U, 2, -128);
        return photo;
    }

    /// <summary>Small ellipses, some touching and some cut by the edge.</summary>
    private static Mat Nuclei(int seed, bool areNumbered)
    {
        var random = new Random(seed);
        var nuclei = new Mat(520, 696, areNumbered ? MatType.CV_16UC1 : MatType.CV_8UC1, Scalar.Black);
        for (int number = 1; number <= 300; number++)
        {
            var centre = new Point(random.Next(nuclei.Cols), random.Next(nuclei.Rows));
            var axes = new Size(random.Next(6, 14), random.Next(4, 10));
            nuclei.Ellipse(centre, axes, random.Next(180), 0, 360, Scalar.All(areNumbered ? number : 255), Cv2.FILLED);
        }

        return nuclei;
    }

    private static void WriteVideo(string path, int seed)
    {
        var size = new Size(320, 240);
        using Mat photo = Photo(seed);
        using var video = new VideoWriter(path, FourCC.MJPG, 30, size);
        for (int index = 0; index < 30; index++)
        {
            using var frame = new Mat(photo, new Rect(new Point(5 * index, 3 * index), size));
            video.Write(frame);
        }
    }
}
