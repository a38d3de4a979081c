using System.Runtime.InteropServices;

namespace System;

/// <summary>Members of .NET 8 that the binding uses, and .NET Standard 2.0 lacks.</summary>
internal static class Additions
{
    extension(Array)
    {
        /// <summary>The limit of .NET Framework, which is a little lower.</summary>
        public static int MaxLength => 0x7FEFFFFF;
    }

    extension(GC)
    {
        public static T[] AllocateUninitializedArray<T>(int length) => new T[length];
    }

    extension(double)
    {
        public static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);

        public static double Hypot(double x, double y) => Math.Sqrt((x * x) + (y * y));
    }

    extension(OperatingSystem)
    {
        public static bool IsWindows() => RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

        public static bool IsLinux() => RuntimeInformation.IsOSPlatform(OSPlatform.Linux);
    }
}
