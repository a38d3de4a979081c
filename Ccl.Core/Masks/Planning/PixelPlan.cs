using System.Runtime.InteropServices;
using Ccl.Core.Contract;

namespace Ccl.Core.Masks.Planning;

internal enum PixelOperation
{
    /// <summary>The caller's image, where it lies.</summary>
    Image,

    /// <summary>Input A, where it lies.</summary>
    Input,

    /// <summary>The first three channels of A, as planes one after another.</summary>
    Split,

    /// <summary>Plane B of the split A.</summary>
    Channel,

    /// <summary>Between A and B.</summary>
    Difference,

    // Of the primary A and the luma B.
    RedChroma,
    BlueChroma,

    // Of the blue A, green B and red C.
    Grey,
    Luma,
    Hue,
    FullHue,
    Saturation,
    Value,
}

/// <summary>Makes a stripe of pixels from those of earlier steps.</summary>
internal struct PixelStep
{
    public PixelOperation Operation;
    public int A, B, C;
    public PixelFormat Format;

    /// <summary>Where its result lies in a thread's scratch memory, in units of a stripe of bytes.</summary>
    public int Slot;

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
        return first.Count == 1 ? new(Between(0)) : new(Between(0), Between(1), Between(2));

        int Between(int i) => Add(PixelOperation.Difference, Steps[first[i]].Format, first[i], second[i]);
    }

    public Channels Convert(Channels source, ColourSpace space, bool isRedFirst)
    {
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
            _ => new(
                Mix(space == ColourSpace.Hsv ? PixelOperation.Hue : PixelOperation.FullHue),
                Mix(PixelOperation.Saturation),
                Mix(PixelOperation.Value)),
        };

        int Mix(PixelOperation operation) => Add(operation, Bytes, blue, green, red);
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
        var step = new PixelStep { Operation = operation, A = a, B = b, C = c, Format = format };
        step.Slot = isView ? known[a].Slot + b : SlotCount;
        SlotCount += isView || step.IsInPlace ? 0 : format.PixelSize;
        steps.Add(step);
        return steps.Count - 1;
    }
}
