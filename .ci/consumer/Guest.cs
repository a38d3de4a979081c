using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Runtime.CompilerServices;
using System.Threading;
using System.Threading.Tasks;
using Ccl.OpenCv;
using OpenCvSharp;

namespace Consumer
{
    /// <summary>The native engine brings a second runtime into the process, which must not disturb the first.</summary>
    internal static class Guest
    {
        public static string NameEngines() => string.Join(" and ", LoadedFiles()
            .Select(Path.GetFileNameWithoutExtension)
            .Where(name => name.Contains("CclEngine")).Select(name => name.Replace("lib", ""))
            .Distinct().OrderBy(name => name.Length).DefaultIfEmpty("no native engine"));

        public static string Check()
        {
            Mat mask = DropIns.Noise(400, 500, 1), small = DropIns.Noise(9, 9, 2);
            int count = mask.GpuConnectedComponents().Count;

            // Both runtimes handle hardware faults, and both collect garbage while the other's threads run.
            Expect<NullReferenceException>(() => Length(null));
            Expect<DivideByZeroException>(() => Divide(1, 0));
            Parallel.For(0, 4, thread =>
            {
                var result = new LabelResult();
                for (int i = 0; i < 20000; i++)
                {
                    small.GpuConnectedComponents(null, result);
                    if (i % 2000 == 0)
                    {
                        var collecting = new LabelOptions { Where = part => Collect(part.Label) };
                        Require(new ComponentLabeler().Label(mask, collecting).Count == count, "A count changed.");
                    }
                }
            });

            // The engine's own threads call back with contours, and this runtime allocates and collects on them.
            Mat busy = DropIns.Noise(1000, 1000, 3);
            Func<int> trace = () =>
                GpuCv2.FindContoursAsArray(busy, RetrievalModes.List, ContourApproximationModes.ApproxSimple).Length;
            int contours = trace();
            Parallel.For(0, 12, i => Require(trace() == contours && Collect(i % 2), "The contours changed."));
#if NETFRAMEWORK
            AbortDuring(() => trace());
            AbortDuring(() => mask.GpuConnectedComponents(new LabelOptions { Where = part => part.Area > 0 }));
            AbortDuring(() => mask.GpuConnectedComponents(new LabelOptions { Where = part => AbortSelf() }));
#endif
            GC.Collect();
            GC.WaitForPendingFinalizers();
            Require(mask.GpuConnectedComponents().Count == count, "A count changed.");
            return "The host is undisturbed";
        }

#if NETFRAMEWORK
        /// <summary>Runs as ASP.NET does: from copies of the assemblies in a site's bin folder.</summary>
        public static string RunShadowCopied(string site)
        {
            AppDomain domain = AppDomain.CreateDomain("site", null, new AppDomainSetup
            {
                ApplicationBase = site,
                PrivateBinPath = "bin",
                ApplicationName = "site",
                ShadowCopyFiles = "true",
                CachePath = Path.Combine(site, "cache"),
                ConfigurationFile = AppDomain.CurrentDomain.SetupInformation.ConfigurationFile,
            });
            domain.DoCallBack(() =>
            {
                Require(typeof(GpuCv2).Assembly.Location.Contains("cache"), "The assembly was not shadow-copied.");
                AppDomain.CurrentDomain.SetData("answer", Program.LabelSpan());
            });
            object answer = domain.GetData("answer");
            AppDomain.Unload(domain);
            return $"{answer}, and after unloading {Program.LabelSpan()}";
        }

        private static bool AbortSelf()
        {
            Thread.CurrentThread.Abort();
            return true;
        }

        private static void AbortDuring(Action call)
        {
            for (int wait = 1; wait <= 20; wait++)
            {
                var thread = new Thread(() =>
                {
                    while (true)
                    {
                        call();
                    }
                });
                thread.Start();
                Thread.Sleep(wait);
                thread.Abort();
                Require(thread.Join(TimeSpan.FromMinutes(1)), "An aborted thread did not end.");
            }
        }
#endif

        // Mono lists only assemblies as modules.
        private static IEnumerable<string> LoadedFiles() => File.Exists("/proc/self/maps")
            ? File.ReadAllLines("/proc/self/maps")
            : Process.GetCurrentProcess().Modules.Cast<ProcessModule>().Select(module => module.FileName);

        private static bool Collect(int label)
        {
            if (label == 1)
            {
                GC.Collect();
            }

            return true;
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private static int Length(string text) => text.Length;

        [MethodImpl(MethodImplOptions.NoInlining)]
        private static int Divide(int dividend, int divisor) => dividend / divisor;

        private static void Expect<T>(Func<int> call)
            where T : Exception
        {
            try
            {
                Require(false, $"{call()} came in place of {typeof(T).Name}.");
            }
            catch (T)
            {
            }
        }

        private static void Require(bool holds, string otherwise)
        {
            if (!holds)
            {
                throw new InvalidOperationException(otherwise);
            }
        }
    }
}
