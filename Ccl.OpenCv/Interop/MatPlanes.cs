using System.Runtime.InteropServices;
using Ccl.OpenCv.Runtime;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Views a Mat's memory. The caller keeps the Mat alive for as long as it uses the view.</summary>
internal static unsafe class MatPlanes
{
    public static Plane View(Mat mat) => new(mat.DataPointer, (nint)mat.Step(), mat.ElemSize());

    /// <summary>As <see cref="Mat.Create(int, int, MatType)"/>: a Mat of the right size and type is written in place.</summary>
    public static Plane Create(Mat mat, int rows, int columns, MatType type)
    {
        mat.Create(rows, columns, type);
        return View(mat);
    }

    /// <summary>Copies a continuous CV_32S Mat.</summary>
    public static int[,] ToArray(Mat mat)
    {
        int[,] array = new int[mat.Rows, mat.Cols];
        fixed (int* first = array)
        {
            NativeMemory.Copy(mat.DataPointer, first, (nuint)array.LongLength * sizeof(int));
        }

        GC.KeepAlive(mat);
        return array;
    }
}
