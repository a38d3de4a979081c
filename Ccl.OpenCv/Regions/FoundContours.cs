using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Regions;

/// <summary>The forms in which OpenCvSharp gives contours.</summary>
[Flags]
internal enum ContourForms
{
    Arrays = 1,
    Mats = 2,
    TypedMats = 4,
    Hierarchy = 8,
}

/// <summary>The contours of one call, copied from the engine in the forms that are wanted.</summary>
internal sealed unsafe class FoundContours : IEndpoint
{
    private readonly ContourForms forms;
    private readonly bool everyPixel;
    private readonly Point offset;
    private ContourList finder;

    private FoundContours(ContourForms forms, ContourApproximationModes method, Point offset)
    {
        this.forms = forms;
        this.offset = offset;
        everyPixel = method == ContourApproximationModes.ApproxNone;
    }

    public Point[][] Arrays { get; private set; } = [];

    public Mat[] Mats { get; private set; } = [];

    public Mat<Point>[] TypedMats { get; private set; } = [];

    public HierarchyIndex[] Hierarchy { get; private set; } = [];

    /// <summary>Checks the arguments and traces the image. Returns null for a call that is left to OpenCV.</summary>
    public static FoundContours? In(
        InputArray image, RetrievalModes mode, ContourApproximationModes method, Point? offset, ContourForms forms,
        IEndpoint? engine = null)
    {
        ArgumentNullException.ThrowIfNull(image);
        using var holder = Holder.Rent();
        MatView mask = holder.Hold(image);
        if (!ContourChecks.Check(mask, mode, method))
        {
            return null;
        }

        var found = new FoundContours(forms, method, offset ?? default);
        var call = new ContourCall
        {
            Mask = mask.Pixels,
            Width = mask.Cols,
            Height = mask.Rows,
            Nesting = (Nesting)mode,
            MaxThreads = OpenCvThreads.Limit,
        };
        (engine ?? EngineLink.Regions).Call(Verb.FindContours, &call, found);
        return found;
    }

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        finder = *(ContourList*)arguments;
        Arrays = (forms & ContourForms.Arrays) == 0 ? Arrays : ToArrays();
        Mats = (forms & ContourForms.Mats) == 0 ? Mats : ToMats(length => new Mat(length, 1, MatType.CV_32SC2));
        TypedMats = (forms & ContourForms.TypedMats) == 0 ? TypedMats : ToMats(length => new Mat<Point>(length, 1));
        Hierarchy = (forms & ContourForms.Hierarchy) == 0 ? Hierarchy : ToHierarchy();
        finder = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point[][] ToArrays()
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
    private TMat[] ToMats<TMat>(Func<int, TMat> create)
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
    private HierarchyIndex[] ToHierarchy()
    {
        var rows = new ReadOnlySpan<Relatives>(finder.Hierarchy, finder.Count);
        var hierarchy = new HierarchyIndex[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            hierarchy[i] = new HierarchyIndex(rows[i].Next, rows[i].Previous, rows[i].FirstChild, rows[i].Parent);
        }

        return hierarchy;
    }

    public void WriteHierarchy(OutputArray hierarchy)
    {
        if (Hierarchy.Length == 0)
        {
            // OpenCvSharp has no other way to empty each kind of output as OpenCV does.
            using var blank = new Mat(1, 1, MatType.CV_8UC1, Scalar.All(0));
            Cv2.FindContours(blank, out _, hierarchy, RetrievalModes.List, ContourApproximationModes.ApproxSimple);
            return;
        }

        // OpenCV never writes a hierarchy in place, so one that shares the old memory keeps its values.
        hierarchy.GetMat()?.Create(0, 0, MatType.CV_32SC4);
        using var table = new Mat(1, Hierarchy.Length, MatType.CV_32SC4);
        var rows = (Relatives*)table.DataPointer;
        foreach (HierarchyIndex row in Hierarchy)
        {
            *rows++ = new Relatives(row.Next, row.Previous, row.Child, row.Parent);
        }

        table.CopyTo(hierarchy);
    }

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
