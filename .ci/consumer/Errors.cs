using System;
using System.Linq;
using System.Text.RegularExpressions;
using Ccl.OpenCv;
using OpenCvSharp;

namespace Consumer
{
    /// <summary>Prints what bad calls throw, so that the native engine can be compared with the managed one.</summary>
    internal static class Errors
    {
        public static string Provoke()
        {
            Mat mask = DropIns.Noise(700, 900, 1), colour = new Mat(9, 9, MatType.CV_8UC3), gone = new Mat();
            gone.Dispose();
            var closed = new ComponentLabeler();
            closed.Dispose();
            var thrown = new FormatException("From the predicate.");
            Action[] calls =
            {
                () => closed.Label(mask),
                () => new ComponentLabeler((CclBackend)77),
                () => new ComponentLabeler(CclBackend.DirectX).Label(colour),
                () => WithBackend("abacus", () => new ComponentLabeler()),
                () => GpuCv2.ConnectedComponents(colour, new Mat()),
                () => GpuCv2.ConnectedComponents(mask, new Mat(), PixelConnectivity.Connectivity4, MatType.CV_8U),
                () => GpuCv2.ConnectedComponents(
                    DropIns.Noise(1200, 1200, 2), new Mat(), PixelConnectivity.Connectivity4, MatType.CV_16U),
                () => GpuCv2.FindContoursAsArray(colour, RetrievalModes.List, ContourApproximationModes.ApproxNone),
                () => gone.GpuConnectedComponents(),
                () => ((Mat)null).GpuConnectedComponents(),
                () => mask.GpuConnectedComponents(new LabelOptions { MinArea = -1 }),
                () => mask.GpuConnectedComponents(new LabelOptions { Where = part => throw thrown }),
                () => mask.GpuConnectedComponents(new LabelOptions { Where = part => closed.Label(mask).Count > 0 }),
                () => colour.GpuConnectedComponents(new LabelOptions { Foreground = PixelRule.Above(3) }),
                () => mask.GpuConnectedComponents().Components[-1].ToString(),
                () => mask.GpuConnectedComponents().RunsOf(1),
                () => new StripLabeler(0),
                () => new StripLabeler(5).Push(mask),
            };
            return string.Join("\n", calls.Select(call => Describe(call, thrown)));
        }

        private static void WithBackend(string name, Action call)
        {
            string before = Environment.GetEnvironmentVariable("CCL_BACKEND");
            Environment.SetEnvironmentVariable("CCL_BACKEND", name);
            try
            {
                call();
            }
            finally
            {
                Environment.SetEnvironmentVariable("CCL_BACKEND", before);
            }
        }

        private static string Describe(Action call, Exception ours)
        {
            try
            {
                call();
            }
            catch (Exception error)
            {
                // Each runtime has its own way to append the parameter's name.
                string message = Regex.Replace(error.Message, @" \(Parameter '\w+'\)|\r?\nParameter name: \w+", "");
                return $"{error.GetType().Name}{(ReferenceEquals(error, ours) ? ", the same object" : "")} "
                    + $"[{(error as ArgumentException)?.ParamName}] {Regex.Replace(message, @"\r?\n", " ")}";
            }

            throw new InvalidOperationException("A bad call threw nothing.");
        }
    }
}
