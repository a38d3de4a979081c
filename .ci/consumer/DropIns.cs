using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using Ccl.OpenCv;
using OpenCvSharp;

namespace Consumer
{
    /// <summary>Makes each call of <see cref="GpuCv2"/> beside its twin in <see cref="Cv2"/>.</summary>
    internal static class DropIns
    {
        /// <summary>Returns the back end that answered, or throws at the first difference.</summary>
        public static CclBackend Compare()
        {
            ComponentLabeler.Fallback += (sender, fallback) => throw new InvalidOperationException(fallback.Reason);
            foreach (Mat mask in new[] { Noise(720, 1283, 1), Noise(41, 67, 2), Noise(1, 1, 3) })
            {
                CompareLabels(mask, PixelConnectivity.Connectivity4);
                CompareLabels(mask, PixelConnectivity.Connectivity8);
                CompareContours(mask, RetrievalModes.Tree, ContourApproximationModes.ApproxSimple);
                CompareContours(mask, RetrievalModes.External, ContourApproximationModes.ApproxNone);
            }

            return Noise(300, 300, 4).GpuConnectedComponents().Device.Backend;
        }

        public static Mat Noise(int rows, int columns, int seed, int levels = 2)
        {
            // System.Random is not the same on every runtime.
            uint state = (uint)seed;
            byte[] pixels = new byte[rows * columns];
            for (int i = 0; i < pixels.Length; i++)
            {
                state = (state * 1664525) + 1013904223;
                pixels[i] = (byte)((state >> 16) % levels);
            }

            var mask = new Mat(rows, columns, MatType.CV_8UC1);
            Marshal.Copy(pixels, 0, mask.Data, pixels.Length);
            return mask;
        }

        public static byte[] Bytes(Mat mat)
        {
            byte[] bytes = new byte[mat.Total() * mat.ElemSize()];
            if (bytes.Length > 0)
            {
                Marshal.Copy(mat.Data, bytes, 0, bytes.Length);
            }

            GC.KeepAlive(mat);
            return bytes;
        }

        private static void CompareLabels(Mat mask, PixelConnectivity touch)
        {
            const ConnectedComponentsAlgorithmsTypes Wu = ConnectedComponentsAlgorithmsTypes.WU;
            Same("ConnectedComponents",
                mats => Cv2.ConnectedComponents(mask, mats[0], touch),
                mats => GpuCv2.ConnectedComponents(mask, mats[0], touch));
            Same("ConnectedComponentsWithAlgorithm",
                mats => Cv2.ConnectedComponentsWithAlgorithm(mask, mats[0], touch, MatType.CV_32S, Wu),
                mats => GpuCv2.ConnectedComponentsWithAlgorithm(mask, mats[0], touch, MatType.CV_32S, Wu));
            Same("ConnectedComponentsWithStats",
                mats => Cv2.ConnectedComponentsWithStats(mask, mats[0], mats[1], mats[2], touch),
                mats => GpuCv2.ConnectedComponentsWithStats(mask, mats[0], mats[1], mats[2], touch));
            Same("ConnectedComponentsWithStatsWithAlgorithm",
                mats => Cv2.ConnectedComponentsWithStatsWithAlgorithm(
                    mask, mats[0], mats[1], mats[2], touch, MatType.CV_32S, Wu),
                mats => GpuCv2.ConnectedComponentsWithStatsWithAlgorithm(
                    mask, mats[0], mats[1], mats[2], touch, MatType.CV_32S, Wu));
            if (mask.Rows < 100)
            {
                Same("ConnectedComponents as CV_16U",
                    mats => Cv2.ConnectedComponents(mask, mats[0], touch, MatType.CV_16U),
                    mats => GpuCv2.ConnectedComponents(mask, mats[0], touch, MatType.CV_16U));
            }

            Cv2.ConnectedComponents(mask, out int[,] expectedArray, touch);
            GpuCv2.ConnectedComponents(mask, out int[,] array, touch);
            Same("ConnectedComponents as an array", expectedArray.Cast<int>(), array.Cast<int>());

            ConnectedComponents blobs = Cv2.ConnectedComponentsEx(mask, touch);
            Same("ConnectedComponentsEx", Facts(blobs), Facts(GpuCv2.ConnectedComponentsEx(mask, touch)));
            Same("GpuConnectedComponents",
                Facts(blobs).Skip(1),
                mask.GpuConnectedComponents(touch).Components.Select(c => (c.Label, c.Box, c.Area, Bits(c.Centroid))));
        }

        private static void CompareContours(Mat mask, RetrievalModes mode, ContourApproximationModes method)
        {
            Cv2.FindContours(mask, out Point[][] expected, out HierarchyIndex[] expectedTree, mode, method);
            GpuCv2.FindContours(mask, out Point[][] contours, out HierarchyIndex[] tree, mode, method);
            Same("FindContours", Points(expected), Points(contours));
            Same("The hierarchy", expectedTree.Select(row => row.ToVec4i()), tree.Select(row => row.ToVec4i()));
            Same("FindContoursAsArray", Points(expected), Points(GpuCv2.FindContoursAsArray(mask, mode, method)));
            if (mask.Rows < 100)
            {
                Mat expectedTable = new Mat(), table = new Mat();
                Cv2.FindContours(mask, out Mat[] expectedMats, expectedTable, mode, method);
                GpuCv2.FindContours(mask, out Mat[] mats, table, mode, method);
                Same("FindContours as Mats", expectedMats.SelectMany(Bytes), mats.SelectMany(Bytes));
                Same("The hierarchy as a Mat", Bytes(expectedTable), Bytes(table));
                Same("FindContoursAsMat",
                    expectedMats.SelectMany(Bytes), GpuCv2.FindContoursAsMat(mask, mode, method).SelectMany(Bytes));
            }
        }

        private static IEnumerable<(int, Rect, int, (long, long))> Facts(ConnectedComponents found) =>
            found.Blobs.Select(blob => (blob.Label, blob.Rect, blob.Area, Bits(blob.Centroid)));

        private static (long, long) Bits(Point2d point) =>
            (BitConverter.DoubleToInt64Bits(point.X), BitConverter.DoubleToInt64Bits(point.Y));

        private static IEnumerable<(int, int, int)> Points(Point[][] contours) =>
            contours.SelectMany((contour, index) => contour.Select(point => (index, point.X, point.Y)));

        private static void Same(string call, Func<Mat[], int> theirs, Func<Mat[], int> ours)
        {
            Mat[] expected = { new Mat(), new Mat(), new Mat() }, actual = { new Mat(), new Mat(), new Mat() };
            Same(call, new[] { theirs(expected) }, new[] { ours(actual) });
            for (int i = 0; i < expected.Length; i++)
            {
                Same(call, Bytes(expected[i]), Bytes(actual[i]));
            }
        }

        private static void Same<T>(string call, IEnumerable<T> expected, IEnumerable<T> actual)
        {
            if (!expected.SequenceEqual(actual))
            {
                throw new InvalidOperationException($"{call} differs from OpenCV's.");
            }
        }
    }
}
