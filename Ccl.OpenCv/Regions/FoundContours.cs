using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Regions;

/// <summary>The forms in which OpenCvSharp gives contours and their hierarchy.</summary>
[Flags]
internal enum ContourForms
{
    Arrays = 1,
    Mats = 2,
    TypedMats = 4,
    Hierarchy = 8,

    /// <summary>For <see cref="FoundContours.WriteHierarchy"/>.</summary>
    HierarchyMat = 16,
}

/// <summary>The contours of one call, copied from the engine in the forms that are wanted.</summary>
internal sealed unsafe class FoundContours : IEndpoint
{
    private readonly ContourForms forms;
    private Relatives[] relatives = [];

    private FoundContours(ContourForms forms) => this.forms = forms;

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

        var found = new FoundContours(forms);
        var call = new ContourCall
        {
            Mask = mask.Pixels,
            Width = mask.Cols,
            Height = mask.Rows,
            Nesting = (Nesting)mode,
            EveryPixel = method == ContourApproximationModes.ApproxNone,
            Offset = offset is Point shift ? new Vertex(shift.X, shift.Y) : default,
            MaxThreads = OpenCvThreads.Limit,
        };
        (engine ?? EngineLink.Regions).Call(Verb.FindContours, &call, found);
        return found;
    }

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        if (verb == Verb.OpenContours)
        {
            Open(*(int*)arguments);
        }
        else
        {
            Take((ContourBatch*)arguments);
        }
    }

    public void WriteHierarchy(OutputArray hierarchy)
    {
        if (hierarchy.GetMat() is Mat mat)
        {
            // OpenCV first takes away the rows, so a Mat that shares the old memory keeps its values.
            mat.Resize(0);
            if (relatives.Length > 0)
            {
                using var holder = Holder.Rent();
                CopyRelatives(holder.Create(mat, 1, relatives.Length, MatType.CV_32SC4).Row(0));
            }

            hierarchy.Fix();
        }
        else if (relatives.Length > 0)
        {
            using var table = new Mat(1, relatives.Length, MatType.CV_32SC4);
            CopyRelatives(table.DataPointer);
            table.CopyTo(hierarchy);
        }
        else
        {
            // OpenCvSharp has no other way to empty a UMat as OpenCV does.
            using var blank = new Mat(1, 1, MatType.CV_8UC1, Scalar.All(0));
            Cv2.FindContours(blank, out _, hierarchy, RetrievalModes.List, ContourApproximationModes.ApproxSimple);
        }
    }

    private void CopyRelatives(void* rows) => relatives.CopyTo(new Span<Relatives>(rows, relatives.Length));

    private bool Wants(ContourForms form) => (forms & form) != 0;

    private void Open(int count)
    {
        Arrays = Wants(ContourForms.Arrays) ? new Point[count][] : Arrays;
        Mats = Wants(ContourForms.Mats) ? new Mat[count] : Mats;
        TypedMats = Wants(ContourForms.TypedMats) ? new Mat<Point>[count] : TypedMats;
        Hierarchy = Wants(ContourForms.Hierarchy) ? GC.AllocateUninitializedArray<HierarchyIndex>(count) : Hierarchy;
        relatives = Wants(ContourForms.HierarchyMat) ? GC.AllocateUninitializedArray<Relatives>(count) : relatives;
    }

    /// <summary>Several threads run this at once, each for other places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(ContourBatch* batch)
    {
        var next = (Point*)batch->Points;
        for (int i = 0, place = batch->First; i < batch->Count; i++, place++)
        {
            var points = new ReadOnlySpan<Point>(next, batch->Lengths[i]);
            next += points.Length;
            if (Wants(ContourForms.Arrays))
            {
                points.CopyTo(Arrays[place] = GC.AllocateUninitializedArray<Point>(points.Length));
            }
            else
            {
                // No other thread can reach this Mat yet.
                Mat mat = Wants(ContourForms.Mats)
                    ? Mats[place] = new Mat(points.Length, 1, MatType.CV_32SC2)
                    : TypedMats[place] = new Mat<Point>(points.Length, 1);
                points.CopyTo(new Span<Point>(mat.DataPointer, points.Length));
            }

            Relatives row = batch->Hierarchy[i];
            if (Wants(ContourForms.Hierarchy))
            {
                Hierarchy[place] = new HierarchyIndex(row.Next, row.Previous, row.FirstChild, row.Parent);
            }
            else if (Wants(ContourForms.HierarchyMat))
            {
                relatives[place] = row;
            }
        }
    }
}
