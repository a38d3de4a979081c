using Ccl.OpenCv.Interop;
using Ccl.OpenCv.Regions.Outlines;

namespace Ccl.OpenCv.Tests.Regions;

/// <summary>Contours, masks and outlines of components, from their runs alone.</summary>
public sealed class OutlineTests
{
    [Test]
    public void RandomComponentsAreMeasuredAsOpenCvDoes()
    {
        var random = new Random(11);
        var measurer = new OutlineMeasurer();
        int seen = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            byte[] pixels = new byte[24 * 24];
            double density = 0.2 + (0.6 * random.NextDouble());
            for (int i = 0; i < pixels.Length; i++)
            {
                pixels[i] = (byte)(random.NextDouble() < density ? 1 : 0);
            }

            using Mat mask = Mat.FromPixelData(24, 24, MatType.CV_8UC1, pixels);
            using var labels = new Mat();
            using var alone = new Mat();
            var origin = new Point(random.Next(3000), random.Next(3000));
            for (int label = Cv2.ConnectedComponents(mask, labels) - 1; label > 0; label--, seen++)
            {
                Cv2.InRange(labels, new Scalar(label), new Scalar(label), alone);
                PixelRun[] runs = RegionOracle.Runs(alone, origin);
                Assert.That(RegionViews.Contour(runs), Is.EqualTo(RegionOracle.Contour(alone, origin)));
                Assert.That(RegionOracle.Describe(measurer.Measure(runs)), Is.EqualTo(RegionOracle.Describe(RegionOracle.Outline(alone, origin))));
            }
        }

        Assert.That(seen, Is.GreaterThan(5000));
    }
}
