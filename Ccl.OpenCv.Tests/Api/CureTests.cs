using System.Text.RegularExpressions;
using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Api;

/// <summary>Does what each refusal of an image advises, while another thread collects garbage.</summary>
public sealed partial class CureTests
{
    private const string Advised = "Cv2.InRange(image, new Scalar(low), new Scalar(high), mask)";

    private static readonly int[] Depths =
        [MatType.CV_16U, MatType.CV_16S, MatType.CV_32S, MatType.CV_32F, MatType.CV_64F];

    private static readonly Dictionary<string, Func<Mat, int>> Cures = new()
    {
        [Advised] = image => Count(mask => Cv2.InRange(image, new Scalar(1), new Scalar(1000), mask)),
        ["PixelRule.Above(level)"] = image => Count(image, new LabelOptions { Foreground = PixelRule.Above(0.5) }),
        ["LabelOptions.MultiValued"] = image => Count(image, new LabelOptions { MultiValued = true }),
        ["PixelRule.InRange"] = image =>
            Count(image, new LabelOptions { Foreground = PixelRule.InRange(Scalar.All(1), Scalar.All(255)) }),
        ["with Cv2.InRange"] = image => Count(mask => Cv2.InRange(image, Scalar.All(1), Scalar.All(255), mask)),
        ["Cv2.CvtColor and Cv2.Threshold"] = image => Count(mask =>
        {
            Cv2.CvtColor(image, mask, ColorConversionCodes.BGR2GRAY);
            Cv2.Threshold(mask, mask, 0, 255, ThresholdTypes.Binary);
        }),
    };

    private static IEnumerable<MatType> Types =>
        Depths.Select(depth => MatType.MakeType(depth, 1)).Append(MatType.CV_8UC3);

    [TestCaseSource(nameof(Types))]
    public void EachCureThatAMessageGivesWorks(MatType type)
    {
        using var image = new Mat(40, 50, type, Scalar.All(0));
        Cv2.Rectangle(image, new Rect(2, 2, 9, 9), Scalar.All(100), thickness: -1);
        Cv2.Rectangle(image, new Rect(20, 20, 9, 9), Scalar.All(100), thickness: -1);
        string[] messages =
        [
            Assert.Throws<OpenCVException>(() => image.GpuConnectedComponents()).Message,
            Assert.Throws<OpenCVException>(() => GpuCv2.FindContoursAsArray(
                image, RetrievalModes.External, ContourApproximationModes.ApproxSimple)).Message,
        ];
        using var stop = new CancellationTokenSource();
        Task collector = Task.Run(() =>
        {
            while (!stop.IsCancellationRequested)
            {
                GC.Collect(0);
                Thread.Sleep(1);
            }
        });
        try
        {
            foreach (string message in messages)
            {
                Func<Mat, int>[] cures =
                    [.. Cures.Where(cure => message.Contains(cure.Key)).Select(cure => cure.Value)];
                Assert.That(cures, Is.Not.Empty, message);
                Assert.That(
                    Enumerable.Range(0, 150).SelectMany(_ => cures).Select(cure => cure(image)), Is.All.EqualTo(3));
            }
        }
        finally
        {
            stop.Cancel();
            collector.Wait();
        }
    }

    [Test]
    public void NothingAdvisesAnExpressionAsAnArgument()
    {
        Assert.That(MatChecks.MakeMask, Is.EqualTo(Advised));
        string[] folders = ["Ccl.OpenCv", "docs"];
        string[] files =
        [
            .. folders.SelectMany(folder =>
                Directory.GetFiles(Path.Combine(Repository.Root, folder), "*", SearchOption.AllDirectories))
                .Where(file => Path.GetExtension(file) is ".cs" or ".md"),
        ];
        Assert.That(files, Has.Length.GreaterThan(20));
        Assert.That(files.Where(file => Comparison().IsMatch(File.ReadAllText(file))), Is.Empty);
    }

    [GeneratedRegex(@"[a-z]\.(GreaterThan|LessThan|NotEquals)(OrEqual)?\(")]
    private static partial Regex Comparison();

    private static int Count(Mat image, LabelOptions options)
    {
        using LabelResult result = image.GpuConnectedComponents(options);
        return result.Count;
    }

    private static int Count(Action<Mat> makeMask)
    {
        using Mat mask = new(), labels = new();
        makeMask(mask);
        return GpuCv2.ConnectedComponents(mask, labels);
    }
}
