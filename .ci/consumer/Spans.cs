using System.Collections.Generic;
using System.Linq;
using Ccl.OpenCv;
using OpenCvSharp;

namespace Consumer
{
    /// <summary>
    /// Prints the answers of the calls that need no native OpenCV, so that processors can be compared.
    /// </summary>
    internal static class Spans
    {
        private const LabelOutputs All =
            LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask | LabelOutputs.Regions;

        private static readonly Scalar Low = Scalar.All(60), High = Scalar.All(130);

        // Round each width of vector and of word, and large enough for several threads.
        private static readonly Size[] Sizes =
        {
            new Size(1, 1), new Size(7, 40), new Size(16, 9), new Size(33, 17), new Size(64, 31), new Size(65, 66),
            new Size(129, 50), new Size(1031, 610),
        };

        public static string Label()
        {
            var labeler = new ComponentLabeler(CclBackend.Cpu);
            var lines = new List<string>();
            foreach (Size size in Sizes)
            {
                foreach (int grain in new[] { 1, 9 })
                {
                    byte[] image = Blocks(size, grain);
                    lines.AddRange(Options().Select(options => LabelImage(labeler, image, size, options)));
                    lines.AddRange(new[] { 6, 18, 26 }.Select(touch => LabelVolume(labeler, image, size, touch)));
                    var strips = new StripLabeler(size.Width);
                    lines.Add(
                        Hash(Tour.Show(strips.Push(image, size.Height, size.Width).Take(200)).Select(c => (int)c)));
                }
            }

            return string.Join("\n", lines);
        }

        private static IEnumerable<LabelOptions> Options()
        {
            yield return new LabelOptions { Outputs = All };
            yield return new LabelOptions { Outputs = All, Connectivity = PixelConnectivity.Connectivity4 };
            yield return new LabelOptions { Outputs = All, Algorithm = ConnectedComponentsAlgorithmsTypes.WU };
            yield return new LabelOptions { Outputs = All, MinArea = 3, MeasureShape = true };
            yield return new LabelOptions { Outputs = All, MultiValued = true, KeepLargestPerValue = 5 };
            yield return new LabelOptions { Outputs = All, FillHoles = true, MeasureOutline = true };
            yield return new LabelOptions { Outputs = All, Foreground = PixelRule.Above(100) };
            yield return new LabelOptions { Outputs = All, Foreground = PixelRule.InRange(Low, High) };
        }

        private static string LabelImage(ComponentLabeler labeler, byte[] image, Size size, LabelOptions options)
        {
            int[] labels = new int[image.Length];
            byte[] mask = new byte[image.Length];
            LabelResult result = labeler.Label(image, size.Width, size.Height, size.Width, labels, options, null, mask);
            string measures = Tour.Show(result.Components.Take(50).Select(part => new object[]
            {
                part.Box, part.Centroid, result.ContourOf(part.Label),
                options.MeasureShape ? (object)part.Shape : options.MeasureOutline ? (object)part.Outline : null,
            }));
            return $"{size.Width}x{size.Height}: {result.Count} {Hash(labels)} {Hash(mask.Select(b => (int)b))} "
                + $"{Hash(result.Components.Select(part => part.Area))} {Hash(measures.Select(c => (int)c))}";
        }

        private static string LabelVolume(ComponentLabeler labeler, byte[] image, Size size, int connectivity)
        {
            int depth = size.Height < 5 ? 1 : 5, height = size.Height / depth, count = size.Width * height * depth;
            int[] labels = new int[count];
            var options =
                new VolumeOptions { Connectivity = (VoxelConnectivity)connectivity, MultiValued = connectivity == 18 };
            VolumeResult result =
                labeler.Label3D(image.Take(count).ToArray(), size.Width, height, depth, labels, options);
            return $"{result.Count} {Hash(labels)} {Hash(Tour.Show(result.Components.Take(50)).Select(c => (int)c))}";
        }

        /// <summary>Squares of 0, 64, 128 and 192, half of them 0.</summary>
        private static byte[] Blocks(Size size, int grain) => Enumerable.Range(0, size.Width * size.Height).Select(i =>
        {
            uint hash = (uint)((i % size.Width / grain) + (i / size.Width / grain * 4099)) * 2654435761;
            hash = (hash ^ (hash >> 15)) * 2246822519 >> 20;
            return (byte)(hash % 2 == 0 ? 0 : 64 * (1 + (hash % 3)));
        }).ToArray();

        private static string Hash(IEnumerable<int> values) =>
            values.Aggregate(17, (hash, v) => (hash * 31) + v).ToString("x");
    }
}
