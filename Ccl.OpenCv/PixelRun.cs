using System.Runtime.InteropServices;

namespace Ccl.OpenCv;

/// <summary>Pixels of one component that lie side by side in a row, with no more of it at either end.</summary>
/// <param name="Y">The row.</param>
/// <param name="X">The column of the first pixel.</param>
/// <param name="Length">The number of pixels, at least 1.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct PixelRun(int Y, int X, int Length);
