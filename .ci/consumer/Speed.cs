using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq;
using Ccl.OpenCv;
using OpenCvSharp;

namespace Consumer
{
    /// <summary>Races OpenCV on 1080p photo masks, as the benchmarks do, on runtimes where those cannot run.</summary>
    internal static class Speed
    {
        private const int WarmUpRounds = 40, Rounds = 41;

        public static string Measure(string[] photos)
        {
            var withStats = new List<double>();
            var contours = new List<double>();
            Mat labels = new Mat(), stats = new Mat(), centroids = new Mat();
            foreach (Mat grey in
                photos.Select(path => Cv2.ImRead(path, ImreadModes.Grayscale)).Where(mat => !mat.Empty()))
            {
                var mask = new Mat();
                Cv2.Resize(grey, mask, new Size(1920, 1080));
                Cv2.Threshold(mask, mask, 0, 255, ThresholdTypes.Otsu);
                withStats.Add(Race(
                    () => Cv2.ConnectedComponentsWithStats(mask, labels, stats, centroids),
                    () => GpuCv2.ConnectedComponentsWithStats(mask, labels, stats, centroids)));
                contours.Add(Race(
                    () => Cv2.FindContoursAsArray(mask, RetrievalModes.Tree, ContourApproximationModes.ApproxSimple),
                    () =>
                        GpuCv2.FindContoursAsArray(mask, RetrievalModes.Tree, ContourApproximationModes.ApproxSimple)));
            }

            return $"{withStats.Count} photos on {CclDevice.Default}, with {Guest.NameEngines()}. Times OpenCV: "
                + $"with stats {Summary(withStats)}; contours {Summary(contours)}";
        }

        private static string Summary(List<double> ratios) =>
            $"{Math.Exp(ratios.Average(Math.Log)):F1} (worst {ratios.Min():F1})";

        private static double Race(Action theirs, Action ours)
        {
            var times = Enumerable.Range(0, WarmUpRounds + Rounds)
                .Select(round => new { Theirs = round < WarmUpRounds ? 0 : Time(theirs), Ours = Time(ours) })
                .ToList().Skip(WarmUpRounds).ToList();
            return Median(times.Select(time => time.Theirs)) / Median(times.Select(time => time.Ours));
        }

        private static double Median(IEnumerable<double> times) => times.OrderBy(time => time).ElementAt(Rounds / 2);

        private static double Time(Action call)
        {
            long start = Stopwatch.GetTimestamp();
            call();
            return Stopwatch.GetTimestamp() - start;
        }
    }
}
