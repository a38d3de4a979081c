using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>
/// Numbers the contours of all bands, and puts them in OpenCV's order: each comes just before its descendants, and
/// siblings come in reverse raster order. Places follow from the sizes of the families, so no nesting needs a stack.
/// This alone runs on one thread, and so does as little as it can.
/// </summary>
internal sealed unsafe class ContourOrder(BufferSet buffers)
{
    private readonly NativeBuffer<Contour> contours = buffers.Native<Contour>();
    private readonly NativeBuffer<Family> families = buffers.Native<Family>();
    private readonly NativeBuffer<int> numbers = buffers.Native<int>();
    private bool isFlat;

    public int Count { get; private set; }

    /// <summary>The corners of all the contours, and perhaps one more for each fragment.</summary>
    public long Corners { get; private set; }

    public Contour this[int place] => contours.Items[NumberAt(place)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Relatives RelativesAt(int place)
    {
        if (isFlat)
        {
            return new Relatives(
                place + 1 < Count ? place + 1 : Relatives.None, place - 1, Relatives.None, Relatives.None);
        }

        Family* own = families.Items + NumberAt(place), parent = families.Items + own->Parent;
        int after = place + own->Size;
        return new Relatives(
            after < parent->Place + parent->Size ? after : Relatives.None,
            own->Previous,
            own->Size > 1 ? place + 1 : Relatives.None,
            parent->Place);
    }

    public void Arrange(ReadOnlySpan<ContourBand> bands, Nesting nesting)
    {
        long most = 1;
        foreach (ContourBand band in bands)
        {
            most += band.StartCount;
        }

        if (most > Array.MaxLength)
        {
            throw new InsufficientMemoryException("The mask has too many contours for an array. Trace it in parts.");
        }

        isFlat = nesting is Nesting.Outermost or Nesting.Flat;
        contours.Reserve(most);
        *families.Reserve(isFlat ? 1 : most) = new Family { Size = 1, Place = Relatives.None, IsHole = true };
        Corners = Count = 0;
        foreach (ContourBand band in bands)
        {
            Number(band, nesting);
        }

        if (!isFlat)
        {
            Place();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NumberAt(int place)
    {
        Bounds.Index(place, Count);
        return isFlat ? Count - place : numbers.Items[place];
    }

    /// <summary>The first fragment of a contour to be met holds its start.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Number(ContourBand band, Nesting nesting)
    {
        Fragment* fragments = band.Fragments.Items;
        Contour* all = contours.Items;
        Family* family = families.Items;
        int number = Count;
        long corners = Corners;
        for (ContourBand.Start* start = band.Starts.Items, end = start + band.StartCount; start < end; start++)
        {
            // Only when the outermost are wanted can a neighbour have no number: it is then a hole, or inside one.
            Fragment* first = fragments + start->Fragment;
            int neighbour = fragments[start->Neighbour].Number;
            if (first->Number != Fragment.Unnumbered || neighbour == Fragment.Unnumbered)
            {
                continue;
            }

            Bounds.Within(contours, all + number + 1, 1);
            all[++number] = new Contour(first);
            first->Number = number;
            corners += first->CornerCount;
            for (Fragment* other = first->Next; other != null && other != first; other = other->Next)
            {
                other->Number = number;
                corners += other->CornerCount;
            }

            if (nesting >= Nesting.TwoLevels)
            {
                bool isHole = first->TopIsRight;
                int parent = !isHole && nesting == Nesting.TwoLevels ? Contour.Frame
                    : family[neighbour].IsHole == isHole ? family[neighbour].Parent
                    : neighbour;
                family[number] = new Family { Parent = parent, Size = 1, IsHole = isHole };
            }
        }

        (Count, Corners) = (number, corners);
    }

    [MethodImpl(Compile.HotLoop)]
    private void Place()
    {
        Family* family = families.Items;
        int* number = numbers.Reserve(Count);

        // Backwards, siblings come in their order, so each begins where its parent's family ends so far.
        for (int i = Count; i > Contour.Frame; i--)
        {
            Family* own = family + i, parent = family + own->Parent;
            own->Place = parent->Size;
            own->Previous = parent->LastChild;
            parent->LastChild = parent->Size;
            parent->Size += own->Size;
        }

        for (int i = Contour.Frame + 1; i <= Count; i++)
        {
            Family* own = family + i;
            int origin = family[own->Parent].Place;
            own->Place += origin;
            own->Previous = own->Previous == 0 ? Relatives.None : own->Previous + origin;
            Bounds.Index(own->Place, Count);
            number[own->Place] = i;
        }
    }

    /// <summary>
    /// A contour and its descendants. Places are at first counted from the parent's, where 0 is none.
    /// </summary>
    private struct Family
    {
        public int Parent;
        public int Size;
        public int Place;

        /// <summary>The place of the sibling before it.</summary>
        public int Previous;

        /// <summary>The place of the child that was given one last.</summary>
        public int LastChild;
        public bool IsHole;
    }
}
