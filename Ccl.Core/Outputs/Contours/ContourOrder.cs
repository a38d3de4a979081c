using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// Puts contours in OpenCV's order: each comes just before its descendants, and siblings come in reverse raster order.
/// Places follow from the sizes of the families, so no depth of nesting needs a stack.
/// </summary>
internal sealed unsafe class ContourOrder(BufferSet buffers)
{
    private readonly NativeBuffer<Family> families = buffers.Native<Family>();
    private readonly NativeBuffer<Relatives> hierarchy = buffers.Native<Relatives>();
    private readonly NativeBuffer<int> numbers = buffers.Native<int>();

    /// <summary>The number of the contour at each place.</summary>
    public int* Numbers => numbers.Items;

    public Relatives* Hierarchy => hierarchy.Items;

    /// <summary>Orders all but the first of <paramref name="count"/> contours, which is the frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrange(Contour* contours, int count, Nesting nesting)
    {
        Family* family = families.Reserve(count);
        Relatives* rows = hierarchy.Reserve(count - 1);
        int* number = numbers.Reserve(count - 1);
        for (int i = 0; i < count; i++)
        {
            bool keepsParent = nesting == Nesting.Tree || (nesting == Nesting.TwoLevels && contours[i].IsHole);
            family[i] = new Family { Parent = keepsParent ? contours[i].Parent : Contour.Frame, Size = 1, LastPlaced = Relatives.None };
        }

        for (int i = count - 1; i > Contour.Frame; i--)
        {
            family[family[i].Parent].Size += family[i].Size;
        }

        // Each parent's stretch of places is filled from its end.
        family[Contour.Frame].Place = Relatives.None;
        for (int i = Contour.Frame + 1; i < count; i++)
        {
            Family* parent = family + family[i].Parent;
            int next = parent->LastPlaced;
            int place = (next == Relatives.None ? parent->Place + parent->Size : next) - family[i].Size;
            rows[place] = new Relatives(next, Relatives.None, family[i].Size > 1 ? place + 1 : Relatives.None, parent->Place);
            if (next != Relatives.None)
            {
                rows[next].Previous = place;
            }

            number[place] = i;
            family[i].Place = place;
            parent->LastPlaced = place;
        }
    }

    /// <summary>A contour and its descendants.</summary>
    private struct Family
    {
        public int Parent;
        public int Size;
        public int Place;

        /// <summary>The place of the child that was given one last.</summary>
        public int LastPlaced;
    }
}
