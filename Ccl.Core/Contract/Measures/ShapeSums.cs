using System.Runtime.InteropServices;

namespace Ccl.Core.Contract;

/// <summary>Raw moments of a set of pixels. The second-order ones reach 93 bits in the widest image.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ShapeSums
{
    public Int128 XX;
    public Int128 XY;
    public Int128 YY;
    public long X;
    public long Y;
}
