using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Outputs.Contours;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>The contours of one call, held in a rented finder, and each form in which OpenCvSharp gives them.</summary>
internal sealed unsafe class FoundContours : IDisposable
{
    private readonly FinderPool pool;
    private readonly ContourFinder finder;
    private readonly bool everyPixel;
    private readonly Point offset;

    private FoundContours(FinderPool pool, ContourApproximationModes method, Point offset)
    {
        this.pool = pool;
        this.offset = offset;
        everyPixel = method == ContourApproximationModes.ApproxNone;
        finder = pool.Rent();
    }

    /// <summary>Checks the arguments and traces the image. Returns null for a call that is left to OpenCV.</summary>
    public static FoundContours? In(InputArray image, RetrievalModes mode, ContourApproximationModes method, Point? offset, FinderPool pool)
    {
        ArgumentNullException.ThrowIfNull(image);
        using Mat mask = MatChecks.OpenImage(image);
        if (!ContourChecks.Check(mask, mode, method))
        {
            return null;
        }

        var found = new FoundContours(pool, method, offset ?? default);
        try
        {
            found.finder.Find(MatPlanes.View(mask), mask.Cols, mask.Rows, (Nesting)mode, OpenCvThreads.Limit);
            GC.KeepAlive(image);
            return found;
        }
        catch
        {
            found.Dispose();
            throw;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point[][] ToArrays()
    {
        var arrays = new Point[finder.Count][];
        for (int i = 0; i < arrays.Length; i++)
        {
            int length = Length(finder[i]);
            fixed (Point* points = arrays[i] = GC.AllocateUninitializedArray<Point>(length))
            {
                Write(finder[i], points, length);
            }
        }

        return arrays;
    }

    /// <summary><paramref name="create"/> makes a CV_32SC2 column of the given length.</summary>
    public TMat[] ToMats<TMat>(Func<int, TMat> create)
        where TMat : Mat
    {
        var mats = new TMat[finder.Count];
        for (int i = 0; i < mats.Length; i++)
        {
            int length = Length(finder[i]);
            mats[i] = create(length);
            Write(finder[i], (Point*)mats[i].DataPointer, length);
        }

        return mats;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public HierarchyIndex[] ToHierarchy()
    {
        ReadOnlySpan<Relatives> rows = finder.Hierarchy;
        var hierarchy = new HierarchyIndex[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            hierarchy[i] = new HierarchyIndex(rows[i].Next, rows[i].Previous, rows[i].FirstChild, rows[i].Parent);
        }

        return hierarchy;
    }

    public void WriteHierarchy(OutputArray hierarchy)
    {
        if (finder.Count == 0)
        {
            // OpenCvSharp has no other way to empty each kind of output as OpenCV does.
            using var blank = new Mat(1, 1, MatType.CV_8UC1, Scalar.All(0));
            Cv2.FindContours(blank, out _, hierarchy, RetrievalModes.List, ContourApproximationModes.ApproxSimple);
            return;
        }

        // OpenCV never writes a hierarchy in place, so one that shares the old memory keeps its values.
        hierarchy.GetMat()?.Create(0, 0, MatType.CV_32SC4);
        fixed (Relatives* rows = finder.Hierarchy)
        {
            using var table = Mat.FromPixelData(1, finder.Count, MatType.CV_32SC4, (nint)rows);
            table.CopyTo(hierarchy);
        }
    }

    public void Dispose() => pool.Return(finder);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Length(in Contour contour) => everyPixel ? contour.CountPixels() : contour.Corners.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(in Contour contour, Point* points, int length)
    {
        if (everyPixel)
        {
            contour.WritePixels((Vertex*)points);
        }
        else
        {
            contour.Corners.CopyTo(new Span<Vertex>(points, length));
        }

        int x = offset.X;
        int y = offset.Y;
        for (int i = 0; (x | y) != 0 && i < length; i++)
        {
            points[i].X += x;
            points[i].Y += y;
        }
    }
}
