using System.Runtime.InteropServices;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>Calls on the CPU, by name. They use only what the first release had, so any build can run them.</summary>
internal static unsafe class Jobs
{
    public const string WithStats = "labels and stats", LabelsOnly = "labels only", StatsOnly = "stats only";
    public const string IntoResult = "into a reused result", Specks = "MinArea, to a mask", Largest = "KeepLargest";
    public const string Classes = "MultiValued", LargestClass = "MultiValued, KeepLargest";
    public const string LargestOfEach = "MultiValued, KeepLargestPerValue", Holes = "FillHoles, to a mask";
    public const string ManyLargest = "KeepLargest = 10000", Border = "ExcludeBorder", Predicate = "Where";
    public const string Shape = "MeasureShape", Intensity = "IntensityImage", Outline = "MeasureOutline";
    public const string Opening = "Above and Open", Contours = "FindContours", Volume = "3D", Strips = "StripLabeler";

    /// <summary>Whether <see cref="GpuCv2"/>, which most programs call, is a way to time the CPU back end.</summary>
    public static bool IsDropInOnCpu => CclDevice.Default.Backend == CclBackend.Cpu;

    public static IDisposable FirstCall(Mat mask) => mask.GpuConnectedComponents(PixelConnectivity.Connectivity8);

    /// <summary>Returns the call, and what frees its memory and gives a hash of its last answer.</summary>
    /// <param name="job">One of the constants.</param>
    /// <param name="image">The input.</param>
    /// <param name="connectivity">Ignored by contours, volumes and strips.</param>
    /// <param name="outputs">Three Mats, which builds share so that none gets luckier pages.</param>
    public static (Action Run, Func<int> Finish) Prepare(
        string job, Mat image, PixelConnectivity connectivity, Mat[] outputs)
    {
        var labeler = new ComponentLabeler(CclBackend.Cpu);
        (Action run, Func<int> finish) = job switch
        {
            WithStats when IsDropInOnCpu => (DropIn(image, outputs, connectivity), () => Hash(outputs)),
            LabelsOnly when IsDropInOnCpu => (DropIn(image, outputs[0], connectivity), () => Hash(outputs[0])),
            WithStats => (
                () => labeler.ConnectedComponentsWithStats(image, outputs[0], outputs[1], outputs[2], connectivity),
                () => Hash(outputs)),
            LabelsOnly => (() => labeler.ConnectedComponents(image, outputs[0], connectivity), () => Hash(outputs[0])),
            Contours => FindContours(image),
            Volume => Label3D(labeler, image),
            Strips => PushStrips(image),
            _ => Label(labeler, image, OptionsOf(job, image) with { Connectivity = connectivity }),
        };
        return (run, Finish);

        int Finish()
        {
            using (labeler)
            {
                run();
                return finish();
            }
        }
    }

    private static Action DropIn(Mat image, Mat[] outputs, PixelConnectivity connectivity) =>
        MatOverload<Func<Mat, Mat, Mat, Mat, PixelConnectivity, int>>(nameof(GpuCv2.ConnectedComponentsWithStats))
            is { } call
            ? () => call(image, outputs[0], outputs[1], outputs[2], connectivity)
            : () => GpuCv2.ConnectedComponentsWithStats(
                (InputArray)image, outputs[0], outputs[1], outputs[2], connectivity);

    private static Action DropIn(Mat image, Mat labels, PixelConnectivity connectivity) =>
        MatOverload<Func<Mat, Mat, PixelConnectivity, int>>(nameof(GpuCv2.ConnectedComponents)) is { } call
            ? () => call(image, labels, connectivity)
            : () => GpuCv2.ConnectedComponents((InputArray)image, labels, connectivity);

    /// <summary>What the compiler would choose for a call with Mats, in a build that has such an overload.</summary>
    private static TCall? MatOverload<TCall>(string name)
        where TCall : Delegate =>
        typeof(GpuCv2).GetMethod(name, typeof(TCall).GenericTypeArguments[..^1])?.CreateDelegate<TCall>();

    private static LabelOptions OptionsOf(string job, Mat image)
    {
        using Mat brush = Cv2.GetStructuringElement(MorphShapes.Ellipse, new Size(5, 5));
        return job switch
        {
            IntoResult => new(),
            StatsOnly => new() { Outputs = LabelOutputs.Stats },
            Specks => new() { Outputs = LabelOutputs.Mask, MinArea = 50 },
            Largest => new() { KeepLargest = 1 },
            ManyLargest => new() { KeepLargest = 10_000 },
            Border => new() { ExcludeBorder = true },
            Predicate => new() { Where = component => component.Area > 2 },
            Classes => new() { MultiValued = true },
            LargestClass => new() { MultiValued = true, KeepLargest = 1 },
            LargestOfEach => new() { MultiValued = true, KeepLargestPerValue = 1 },
            Holes => new() { Outputs = LabelOutputs.Mask, FillHoles = true },
            Shape => new() { Outputs = LabelOutputs.Stats, MeasureShape = true },
            Intensity => new() { Outputs = LabelOutputs.Stats, IntensityImage = image },
            Outline => new() { Outputs = LabelOutputs.Stats, MeasureOutline = true },
            Opening => new() { Outputs = LabelOutputs.Stats, Foreground = PixelRule.Above(127).Open(brush) },
            _ => throw new ArgumentOutOfRangeException(nameof(job), job, "There is no such job."),
        };
    }

    private static (Action, Func<int>) Label(ComponentLabeler labeler, Mat image, LabelOptions options)
    {
        var result = new LabelResult();
        return (() => labeler.Label(image, options, result), Finish);

        int Finish()
        {
            using (result)
            {
                return options.Outputs == LabelOutputs.Mask ? Hash(result.Mask)
                    : options.Outputs == LabelOutputs.Stats ? Hash(result.Stats, result.Centroids)
                    : Hash(result.Labels, result.Stats, result.Centroids);
            }
        }
    }

    private static (Action, Func<int>) Label3D(ComponentLabeler labeler, Mat volume)
    {
        var options = new VolumeOptions { MultiValued = volume.Type() != MatType.CV_8UC1 };
        VolumeResult result = labeler.Label3D(volume, options);
        return (() => labeler.Label3D(volume, options, result), Finish);

        int Finish()
        {
            using (result)
            {
                return Hash(result.Labels);
            }
        }
    }

    private static (Action, Func<int>) FindContours(Mat mask)
    {
        Point[][] found = [];
        return (
            () => found = GpuCv2.FindContoursAsArray(
                mask, RetrievalModes.External, ContourApproximationModes.ApproxSimple),
            () => found.SelectMany(points => points).Aggregate(0, (hash, at) => HashCode.Combine(hash, at.X, at.Y)));
    }

    private static (Action, Func<int>) PushStrips(Mat mask)
    {
        int width = mask.Cols;
        Mat[] strips =
            [.. Enumerable.Range(0, mask.Rows / 256).Select(i => new Mat(mask, new Rect(0, 256 * i, width, 256)))];
        var belt = new StripLabeler(width);
        int count = 0;
        return (() => count = strips.Sum(strip => belt.Push(strip).Count) + belt.Finish().Count, Finish);

        int Finish()
        {
            belt.Dispose();
            Array.ForEach(strips, strip => strip.Dispose());
            return count;
        }
    }

    private static int Hash(params Mat[] mats)
    {
        HashCode hash = default;
        foreach (Mat mat in mats)
        {
            hash.AddBytes(MemoryMarshal.CreateReadOnlySpan(ref *mat.DataPointer, (int)mat.Total() * mat.ElemSize()));
            GC.KeepAlive(mat);
        }

        return hash.ToHashCode();
    }
}
