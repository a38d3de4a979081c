using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Views a Mat's memory. The caller keeps the Mat alive for as long as it uses the view.</summary>
internal static unsafe class MatPlanes
{
    public static Plane View(Mat mat) => MatHeader.Of(mat)->Pixels;

    /// <summary>As <see cref="Mat.Create(int, int, MatType)"/>: a Mat of the right size and type is written in place.</summary>
    public static Plane Create(Mat mat, int rows, int columns, MatType type)
    {
        MatHeader* header = MatHeader.Of(mat);
        if (!header->Holds(rows, columns, type))
        {
            mat.Create(rows, columns, type);
        }

        return header->Pixels;
    }
}
