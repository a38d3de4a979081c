using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using Ccl.OpenCv;

namespace Consumer
{
    // Nothing is disposed: the process must also end cleanly with a live device.
    internal static class Program
    {
        private static int Main(string[] args)
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            try
            {
                Console.WriteLine(Run(args.FirstOrDefault(), args.Skip(1).ToArray()));
                return 0;
            }
            catch (Exception error)
            {
                Console.WriteLine($"{error.GetType().Name}: {error.Message}");
                return 1;
            }
        }

        private static string Run(string command, string[] args)
        {
            switch (command)
            {
                case null: return $"{DropIns.Compare()} on {Runtime()}: identical";
                case "span": return LabelSpan();
                case "engine": return LabelSpan() + ", in " + Guest.NameEngines();
                case "spans": return Spans.Label();
                case "tour": return Tour.Take();
                case "tour-of":
                    return (string)Assembly.LoadFrom(args[0]).GetType(typeof(Tour).FullName)
                        .GetMethod(nameof(Tour.Take)).Invoke(null, null);
                case "threads": return Threads.Race();
                case "errors": return Errors.Provoke();
                case "guest": return Guest.Check();
#if NETFRAMEWORK
                case "shadow": return Guest.RunShadowCopied(args[0]);
#endif
                case "speed": return Speed.Measure(Directory.GetFiles(args[0]));
                default: throw new ArgumentException($"There is no command '{command}'.");
            }
        }

        public static string LabelSpan()
        {
            byte[] mask = { 1, 0, 1, 1, 0, 0 };
            LabelResult result = new ComponentLabeler().Label(mask, width: 3, height: 2, stride: 3, new int[6]);
            return $"{result.Device.Backend}: {result.Count} labels";
        }

        private static string Runtime() =>
            Type.GetType("Mono.Runtime") != null ? "Mono"
            : Environment.Version.Major == 4 ? ".NET Framework"
            : $".NET {Environment.Version.Major}";
    }
}
