#if NEW_FEATURES
using System.Collections.Generic;
using System.Linq;
using Ccl.OpenCv;
using OpenCvSharp;

namespace Consumer
{
    /// <summary>The part of the tour that the last release did not have.</summary>
    internal static class NewFeatures
    {
        public static IEnumerable<string> Take(Mat grey, Mat[] slices)
        {
            Mat other = DropIns.Noise(grey.Rows, grey.Cols, 9, levels: 256), colour = new Mat(), mask = new Mat();
            Cv2.Merge(new[] { grey, other, grey }, colour);
            PixelRule red = PixelRule.InRange(new Scalar(0, 40, 40), new Scalar(90, 255, 255));
            red.AfterCvtColor(ColorConversionCodes.BGR2HSV).Apply(colour, mask);
            yield return Tour.Show(mask);

            PixelRule[] rules =
            {
                PixelRule.AboveOtsu.FillHoles(),
                PixelRule.AtMostLocalMean(blockSize: 7, c: 10).Within(mask),
                PixelRule.DiffersFrom(other, level: 90).Or(PixelRule.Above(30).Not()),
                PixelRule.Above(120).Touching(PixelRule.Above(250)).And(PixelRule.NonZero),
            };
            foreach (PixelRule rule in rules)
            {
                LabelResult found = grey.GpuConnectedComponents(new LabelOptions
                {
                    Foreground = rule,
                    Outputs = LabelOutputs.Labels | LabelOutputs.Regions,
                });
                yield return Tour.Show(found.Labels, found.OtsuLevel, found.PolygonsOf(1).Select(part => part.Shell));
            }

            yield return Tour.Show(
                mask.GpuConnectedComponents(new LabelOptions { FillHoles = true, SplitTouching = 0.5 }).Labels,
                grey.GpuConnectedComponents(
                    new LabelOptions { Foreground = PixelRule.Above(240), JoinWithin = new Size(3, 1) }).Labels,
                slices.GpuConnectedComponents3D(new VolumeOptions { FillHoles = true, MaxHoleVolume = 1 }).Labels,
                slices.GpuConnectedComponents3D(
                    new VolumeOptions { MultiValued = true, KeepLargestPerValue = 1 }).Labels);
        }
    }
}
#endif
