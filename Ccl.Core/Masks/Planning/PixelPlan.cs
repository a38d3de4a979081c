using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Core.Masks.Colour;

namespace Ccl.Core.Masks.Planning;

internal enum PixelOperation
{
    /// <summary>The caller's image, where it lies.</summary>
    Image,

    /// <summary>Input A, where it lies.</summary>
    Input,

    /// <summary>The first three channels of A, as planes one after another.</summary>
    Split,

    /// <summary>Plane B of those of A.</summary>
    Channel,

    /// <summary>Between A and B.</summary>
    Difference,

    /// <summary>The grey of A's pixels, whose red comes first if B is 1.</summary>
    MixedGrey,

    // Of the primary A and the luma B.
    RedChroma,
    BlueChroma,

    // Of the blue A, green B and red C.
    Grey,
    Luma,

    /// <summary>Two planes: the greatest channel, and that less the least.</summary>
    ValueAndSpread,

    // Of the value and spread A.
    Saturation,

    /// <summary>255 where the saturation reaches B, and elsewhere 0.</summary>
    Saturated,

    /// <summary>With a whole turn of B.</summary>
    Hue,
}

/// <summary>Makes a stripe of pixels from those of earlier steps.</summary>
internal struct PixelStep
{
    public PixelOperation Operation;
    public int A, B, C;
    public PixelFormat Format;

    /// <summary>Where its result lies in a thread's scratch memory, in units of a stripe of bytes.</summary>
    public int Slot;

    public HueGate Gate;
    public SaturationCurve Curve;

    public readonly bool IsInPlace => Operation is PixelOperation.Image or PixelOperation.Input;
}

/// <summary>The steps that hold an image: one for all its channels, or one for each of three.</summary>
internal readonly record struct Channels(int First, int Second = -1, int Third = -1)
{
    public int Count => Second < 0 ? 1 : 3;

    public int this[int index] => index == 0 ? First : index == 1 ? Second : Third;
}

/// <summary>All the pixels that a rule reads or derives. What two branches both need is listed once.</summary>
internal sealed class PixelPlan
{
    private static readonly PixelFormat Bytes = new(PixelFormat.Byte, 1);

    private readonly List<PixelStep> steps = [];

    public ReadOnlySpan<PixelStep> Steps => CollectionsMarshal.AsSpan(steps);

    public int SlotCount { get; private set; }

    public void Clear()
    {
        steps.Clear();
        SlotCount = 0;
    }

    public Channels Image(PixelFormat format) => new(Add(PixelOperation.Image, format, 0));

    public Channels Background(int input, PixelFormat format) => new(Add(PixelOperation.Input, format, input));

    public Channels Zone(int input) => Background(input, Bytes);

    public Channels Difference(Channels first, Channels second)
    {
        Admit(first.First, default);
        Admit(second.First, default);
        return first.Count == 1 ? new(Between(0)) : new(Between(0), Between(1), Between(2));

        int Between(int i) => Add(PixelOperation.Difference, Steps[first[i]].Format, first[i], second[i]);
    }

    public Channels Convert(Channels source, ColourSpace space, bool isRedFirst)
    {
        Admit(source.First, default);
        if (source.Count == 1 && space == ColourSpace.Grey)
        {
            return new(Add(PixelOperation.MixedGrey, Bytes, source.First, isRedFirst ? 1 : 0));
        }

        if (source.Count == 1)
        {
            int split = Add(PixelOperation.Split, Bytes with { Channels = 3 }, source.First);
            source = new(Channel(split, 0), Channel(split, 1), Channel(split, 2));
        }

        int blue = source[isRedFirst ? 2 : 0], green = source[1], red = source[isRedFirst ? 0 : 2];
        return space switch
        {
            ColourSpace.Grey => new(Mix(PixelOperation.Grey)),
            ColourSpace.YCrCb => new(
                Mix(PixelOperation.Luma),
                Add(PixelOperation.RedChroma, Bytes, red, Mix(PixelOperation.Luma)),
                Add(PixelOperation.BlueChroma, Bytes, blue, Mix(PixelOperation.Luma))),
            _ => Hsv(Add(PixelOperation.ValueAndSpread, Bytes with { Channels = 2 }, blue, green, red)),
        };

        int Mix(PixelOperation operation) => Add(operation, Bytes, blue, green, red);

        Channels Hsv(int both) => new(
            Add(PixelOperation.Hue, Bytes, both, space == ColourSpace.Hsv ? 180 : 256),
            Add(PixelOperation.Saturation, Bytes, both),
            Channel(both, 0));
    }

    /// <summary>Where a saturation reaches a level of 1 to 255.</summary>
    public int Saturated(int saturation, int level) => Add(PixelOperation.Saturated, Bytes, Steps[saturation].A, level);

    /// <summary>Says which pixels a reader of a step needs. Only a hue is ever left out for the others.</summary>
    public void Admit(int step, HueGate needed)
    {
        ref HueGate gate = ref CollectionsMarshal.AsSpan(steps)[step].Gate;
        gate = gate.Or(needed);
    }

    private int Channel(int split, int index) => Add(PixelOperation.Channel, Bytes, split, index);

    private int Add(PixelOperation operation, PixelFormat format, int a, int b = 0, int c = 0)
    {
        ReadOnlySpan<PixelStep> known = Steps;
        for (int i = 0; i < known.Length; i++)
        {
            if (known[i].Operation == operation && known[i].A == a && known[i].B == b && known[i].C == c)
            {
                return i;
            }
        }

        bool isView = operation == PixelOperation.Channel;
        var step =
            new PixelStep { Operation = operation, A = a, B = b, C = c, Format = format, Gate = HueGate.Narrowest };
        step.Curve = operation == PixelOperation.Saturated ? new SaturationCurve(b) : default;
        step.Slot = isView ? known[a].Slot + b : SlotCount;
        SlotCount += isView || step.IsInPlace ? 0 : format.PixelSize;
        steps.Add(step);
        return steps.Count - 1;
    }
}
