using System.Runtime.InteropServices;

namespace Ccl.Core.Contract;

/// <summary>The range, sum and first moments of a grey image over a set of pixels.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct IntensitySums
{
    public Int128 WeightedX;
    public Int128 WeightedY;
    public long Total;
    public int Min;
    public int Max;

    public static IntensitySums Empty => new() { Min = int.MaxValue };
}
