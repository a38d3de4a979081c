using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using Ccl.OpenCv;
using OpenCvSharp;

namespace Consumer
{
    /// <summary>
    /// Uses each feature, and prints all that comes back, so that runtimes and releases can be compared. It sets every
    /// option that the last release had.
    /// </summary>
    internal static class Tour
    {
        public static string Take()
        {
            Mat grey = DropIns.Noise(60, 90, 5, levels: 256), classes = DropIns.Noise(20, 30, 6, levels: 3);
            Mat brush = Cv2.GetStructuringElement(MorphShapes.Cross, new Size(3, 3));
            var lines = new List<string>();

            LabelResult cells = grey.GpuConnectedComponents(new LabelOptions
            {
                Foreground = PixelRule.Above(190).Close(brush),
                Connectivity = PixelConnectivity.Connectivity8,
                Algorithm = ConnectedComponentsAlgorithmsTypes.WU,
                Outputs = LabelOutputs.Labels | LabelOutputs.Stats | LabelOutputs.Mask | LabelOutputs.Regions,
                MinArea = 4,
                MaxArea = 400,
                ExcludeBorder = true,
                Where = cell => cell.Intensity.Max > 200,
                KeepLargest = 12,
                FillHoles = true,
                MaxHoleArea = 5,
                MeasureShape = true,
                MeasureOutline = true,
                IntensityImage = grey,
            });
            lines.AddRange(cells.Components.Select(cell => Show(
                cell.Label, cell.Box, cell.Area, cell.Centroid, cell.Shape, cell.Intensity, cell.Outline)));
            lines.Add(Show(cells.Labels, cells.Mask, cells.Stats, cells.Centroids, cells.Draw(), cells.MaskOf(2)));
            lines.Add(Show(cells.ContourOf(3), cells.RunsOf(4).ToArray(), cells.MeasurePixels(grey)));

            LabelResult regions = classes.GpuConnectedComponents(
                new LabelOptions { MultiValued = true, Background = 1, KeepLargestPerValue = 3 });
            lines.Add(Show(regions.Components.Select(region => new[] { region.Value, region.Area })));

            // Its products pass 64 bits.
            var bar = new Mat(3, 3000000, MatType.CV_8UC1, Scalar.All(1));
            Component whole = bar.GpuConnectedComponents(new LabelOptions { MeasureShape = true, IntensityImage = bar })
                .Components[0];
            lines.Add(Show(whole.Shape, whole.Intensity));

            Mat[] slices = Enumerable.Range(0, 7).Select(z => DropIns.Noise(12, 14, z, levels: 4)).ToArray();
            VolumeResult parts = slices.GpuConnectedComponents3D(new VolumeOptions
            {
                Connectivity = VoxelConnectivity.Connectivity6,
                Outputs = LabelOutputs.Labels | LabelOutputs.Stats,
                Foreground = null,
                MultiValued = true,
                Background = 2,
                MinVolume = 2,
                MaxVolume = 50,
                ExcludeBorder = true,
                KeepLargest = 6,
            });
            lines.Add(Show(parts.Labels, parts.Components));

            var strips = new StripLabeler(90, new StripOptions
            {
                Connectivity = PixelConnectivity.Connectivity4,
                Foreground = PixelRule.AtMost(100),
                MinArea = 12,
                MaxArea = 40,
            });
            lines.Add(Show(strips.Push(grey)));
            lines.Add(Show(strips.Finish()));
#if NEW_FEATURES
            lines.AddRange(NewFeatures.Take(grey, slices));
#endif
            return string.Join("\n", lines);
        }

        public static string Show(params object[] values) => string.Join(" ", values.Select(ShowOne));

        private static string ShowOne(object value)
        {
            switch (value)
            {
                case null: return "null";
                case double real: return BitConverter.DoubleToInt64Bits((float)real + 0.0).ToString("x");
                case float real: return ShowOne((double)real);
                case Mat mat: return DropIns.Bytes(mat).Aggregate(17, (hash, b) => (hash * 31) + b).ToString("x");
                case IEnumerable items: return $"[{Show(items.Cast<object>().ToArray())}]";
                case IConvertible plain: return plain.ToString();
            }

            Type type = value.GetType();
            IEnumerable<object> members = type.Namespace == nameof(OpenCvSharp)
                ? type.GetFields(BindingFlags.Instance | BindingFlags.Public).Select(field => field.GetValue(value))
                : type.GetProperties().Where(property => property.PropertyType.Name != "Int128")
                    .OrderBy(property => property.Name, StringComparer.Ordinal)
                    .Select(property => Read(property, value));
            return $"({Show(members.ToArray())})";
        }

        private static object Read(PropertyInfo property, object owner)
        {
            try
            {
                return property.GetValue(owner);
            }
            catch (TargetInvocationException error) when (error.InnerException is InvalidOperationException)
            {
                return "unmeasured";
            }
        }
    }
}
