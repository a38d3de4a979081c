using System;
using System.Diagnostics;
using System.Linq;
using System.Threading;
using Ccl.OpenCv;

namespace Consumer
{
    /// <summary>
    /// With no native OpenCV, a span call looks for it among the loaded libraries. On .NET 8, managed code that ran
    /// under the loader's lock would deadlock with threads that start, collect and throw.
    /// </summary>
    internal static class Threads
    {
        public static string Race()
        {
            var clock = Stopwatch.StartNew();
            var labeler = new ComponentLabeler();
            byte[] mask = { 1, 0, 1, 1, 0, 0 };
            Action[] work =
            {
                () => labeler.Label(mask, 3, 2, 3, new int[6]),
                () => labeler.Label(mask, 3, 2, 3, new int[6]),
                () => GC.KeepAlive(new byte[60000]),
                () => Start(Throw).Join(),
                () => Start(GC.Collect).Join(),
                Throw,
            };
            Thread[] threads = work.Select(action => Start(() =>
            {
                while (clock.Elapsed.TotalSeconds < 8)
                {
                    action();
                }
            })).ToArray();
            return threads.All(thread => thread.Join(TimeSpan.FromMinutes(1))) ? "No call was held up" : "Deadlock";
        }

        private static Thread Start(Action action)
        {
            var thread = new Thread(() => action()) { IsBackground = true };
            thread.Start();
            return thread;
        }

        private static void Throw()
        {
            try
            {
                throw new InvalidOperationException();
            }
            catch (InvalidOperationException)
            {
            }
        }
    }
}
