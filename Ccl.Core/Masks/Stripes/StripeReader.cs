using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Masks.Colour;
using Ccl.Core.Masks.Compare;
using Ccl.Core.Masks.Planes;
using Ccl.Core.Masks.Planning;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Masks.Stripes;

/// <summary>
/// Walks over some rows in stripes that fit the cache, and derives a stripe's pixels when they are first asked for.
/// </summary>
internal unsafe ref struct StripeReader<TSimd>
    where TSimd : unmanaged, ISimd<TSimd>
{
    /// <summary>The stripe's first row in the layout, and its first column, which is a multiple of 64.</summary>
    public nint Top;
    public int Left;

    public int Width;
    public nint Rows;

    private readonly ref readonly RuleImages images;
    private readonly ReadOnlySpan<PixelStep> steps;
    private readonly byte* slots;
    private readonly bool* isReady;
    private readonly int mostWidth;
    private readonly nint mostRows;
    private nint bottom, y, z;

    /// <summary>
    /// With <paramref name="readsInPlace"/>, nothing will be derived, so a stripe may be of any size.
    /// </summary>
    public StripeReader(ref readonly RuleImages images, ulong* scratch, bool readsInPlace)
    {
        this.images = ref images;
        steps = images.Plan.Pixels.Steps;
        slots = (byte*)scratch;
        isReady = (bool*)(slots + (images.Plan.Pixels.SlotCount * images.SlotBytes));
        int width = images.Plan.Layout.Width;
        mostWidth = readsInPlace ? width : Math.Min(width, images.StripePixels);
        mostRows = readsInPlace ? int.MaxValue : images.StripePixels / 64 / RowBits.WordCount(mostWidth);
    }

    public void Start(nint top, nint end)
    {
        (Top, bottom, Left, Width, Rows) = (top, end, 0, images.Plan.Layout.Width, 0);
        (z, y) = Math.DivRem(top, images.Plan.Layout.SliceRows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        ref readonly BitLayout layout = ref images.Plan.Layout;
        Left += Width;
        if (Left == layout.Width)
        {
            Top += Rows;
            y += Rows;
            if (y >= layout.Height)
            {
                Top += layout.SliceRows - y;
                (y, z) = (0, z + 1);
            }

            Left = 0;
            Rows = Math.Min(mostRows, Math.Min(bottom - Top, layout.Height - y));
        }

        Width = Math.Min(mostWidth, layout.Width - Left);
        new Span<bool>(isReady, steps.Length).Clear();
        return Rows > 0;
    }

    /// <summary>This stripe of a step's pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly Plane Read(int index)
    {
        ref readonly PixelStep step = ref steps[index];
        int pixelSize = step.Format.PixelSize;
        if (!step.IsInPlace)
        {
            return new Plane(Derive(index), Width * pixelSize, pixelSize);
        }

        Bounds.Assert(z < images.Plan.Layout.Depth && y + Rows <= images.Plan.Layout.Height);
        Bounds.Assert(Left + Width <= images.Plan.Layout.Width);
        Plane slice = step.Operation == PixelOperation.Image
            ? images.Stack.Slice(images.Image, (int)z)
            : images.Inputs[step.A].FirstSlice;
        nint skipped = step.Operation == PixelOperation.Image ? 0 : z * images.Inputs[step.A].Step;
        return new Plane(slice.Row(y) + skipped + ((nint)Left * pixelSize), slice.Stride, pixelSize);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly byte* Derive(int index)
    {
        ref readonly PixelStep step = ref steps[index];
        byte* target = slots + (step.Slot * images.SlotBytes);
        if (isReady[index])
        {
            return target;
        }

        isReady[index] = true;
        nint count = Width * Rows;
        Bounds.Assert(!step.IsInPlace && count <= images.StripePixels);
        Bounds.Assert(step.Slot + step.Format.PixelSize <= images.Plan.Pixels.SlotCount);
        Bounds.Assert(count + sizeof(TSimd) <= images.SlotBytes);
        switch (step.Operation)
        {
            case PixelOperation.Split:
                ChannelSplitter<TSimd>.Split(Read(step.A), Width, Rows, target, images.SlotBytes);
                break;
            case PixelOperation.Channel:
                Derive(step.A);
                break;
            case PixelOperation.Difference:
                AbsoluteDifference<TSimd>.Find(Read(step.A), Read(step.B), step.Format, Width, Rows, target);
                break;
            case PixelOperation.RedChroma:
                LumaChroma<TSimd>.RedChroma(Derive(step.A), Derive(step.B), target, count);
                break;
            case PixelOperation.BlueChroma:
                LumaChroma<TSimd>.BlueChroma(Derive(step.A), Derive(step.B), target, count);
                break;
            case PixelOperation.MixedGrey:
                Plane source = Read(step.A);
                PixelRows<TSimd>.Convert(
                    source, Width, Rows, target, new GreyMixer<TSimd>(source.ElementSize, step.B == 1));
                break;
            case PixelOperation.Grey:
                LumaChroma<TSimd>.Grey(Derive(step.A), Derive(step.B), Derive(step.C), target, count);
                break;
            case PixelOperation.Luma:
                LumaChroma<TSimd>.Luma(Derive(step.A), Derive(step.B), Derive(step.C), target, count);
                break;
            case PixelOperation.ValueAndSpread:
                Hsv<TSimd>.ValueAndSpread(
                    Derive(step.A), Derive(step.B), Derive(step.C), target, target + images.SlotBytes, count);
                break;
            default:
                DeriveFromSpreads(step, target, count);
                break;
        }

        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void DeriveFromSpreads(in PixelStep step, byte* target, nint count)
    {
        byte* values = Derive(step.A), spreads = values + images.SlotBytes;
        if (step.Operation == PixelOperation.Saturation)
        {
            Hsv<TSimd>.Saturation(values, spreads, target, count);
        }
        else if (step.Operation == PixelOperation.Saturated)
        {
            step.Curve.Compare<TSimd>(values, spreads, target, count);
        }
        else
        {
            ref readonly PixelStep colours = ref steps[step.A];
            var finder = new HueFinder<TSimd>
            {
                Blue = Derive(colours.A),
                Green = Derive(colours.B),
                Red = Derive(colours.C),
                Values = values,
                Spreads = spreads,
            };
            finder.Find(target, count, turn: step.B, step.Gate);
        }
    }
}
