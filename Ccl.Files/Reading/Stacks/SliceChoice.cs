using Ccl.Files.Pictures;

namespace Ccl.Files.Reading.Stacks;

/// <summary>Chooses the planes that are the slices of one volume: those of one channel, at one time point.</summary>
internal sealed class SliceChoice
{
    private readonly Hyperstack stack;
    private readonly ReadOptions options;
    private readonly int channels, depth;

    /// <param name="described">What the file says.</param>
    /// <param name="pageCount">How many pages it has.</param>
    /// <param name="bandCount">How many bands a page has.</param>
    /// <param name="options">What is asked for.</param>
    public SliceChoice(Hyperstack described, int pageCount, int bandCount, ReadOptions options)
    {
        this.options = options;
        bool isShort = described.Planes is null && described.PlaneCount > pageCount;
        stack = described is { Axes: [], Planes: null } || isShort
            ? new([new Axis(AxisKind.Slices, pageCount)])
            : described;
        channels = IndexOf(AxisKind.Channels);
        if (isShort)
        {
            string taken = options.AsVolume ? " All that it holds were read as slices." : "";
            Notes.Add($"It says that it has {described.PlaneCount} pages, but holds {pageCount}.{taken}");
        }

        bool mayBeSlices = described.HasGuessedNames && pageCount == 1 && options is { Band: null, Depth: null };
        if (options.AsVolume && bandCount > 1 && channels < 0 && (mayBeSlices || options.Depth == AxisKind.Channels))
        {
            StackBands(bandCount, pageCount);
            return;
        }

        depth = FindDepth();
        channels = channels == depth ? -1 : channels;
        int channel = ChoosePlanes(pageCount);
        Explain(Math.Max(stack.Planes?.Count ?? 0, pageCount), channel);
    }

    public List<Plane> Slices { get; } = [];

    public List<string> Notes { get; } = [];

    private int IndexOf(AxisKind kind) => Array.FindIndex(stack.Axes, axis => axis.Kind == kind);

    private void StackBands(int bandCount, int pageCount)
    {
        Slices.AddRange(Enumerable.Range(1, bandCount).Select(band => new Plane(0, Band: band)));
        if (options.Depth is null)
        {
            Notes.Add(
                $"It is saved as one colour picture, as tifffile saves any {bandCount} slices. "
                    + "Its bands were read as slices; if they are colours, leave out --3d.");
        }
        else if (pageCount > 1)
        {
            Notes.Add($"It has {pageCount} pages, and only the bands of the first were stacked.");
        }
    }

    private int FindDepth()
    {
        if (options.Depth is { } wanted)
        {
            // A lone axis is often misnamed, which is one reason to ask.
            return IndexOf(wanted) is >= 0 and var found ? found
                : stack.Axes.Length <= 1 ? stack.Axes.Length - 1
                : throw new InvalidDataException($"it has no axis of {wanted.ToString().ToLowerInvariant()} to stack");
        }

        return IndexOf(AxisKind.Slices) is >= 0 and var slices ? slices
            : stack is { HasGuessedNames: true, Axes: [{ Kind: AxisKind.Channels }] } && options.Band is null ? 0
            : IndexOf(AxisKind.Unnamed);
    }

    /// <summary>Gives the channel chosen, from 1.</summary>
    private int ChoosePlanes(int pageCount)
    {
        // One file of a set stands for its own channel, time point and, in 2D, slice.
        long first = stack.Planes?.Where(plane => plane.Value.OtherFile is null).Min(plane => plane.Key) ?? 0;
        if (channels >= 0 && options.Band is { } band)
        {
            Bands.Check(band, stack.Axes[channels].Length);
            first += (band - 1 - stack.PlaceOn(channels, first)) * stack.StepOf(channels);
        }

        (int count, long step) = options.AsVolume && depth >= 0
            ? (stack.Axes[depth].Length, stack.StepOf(depth))
            : (1, 1);
        first -= count > 1 ? stack.PlaceOn(depth, first) * step : 0;
        bool IsChosen(long place) => place >= first && (place - first) % step == 0 && (place - first) / step < count;
        IEnumerable<Plane> planes = stack.Planes is { } listed
            ? listed.Where(plane => IsChosen(plane.Key)).OrderBy(plane => plane.Key).Select(plane => plane.Value)
            : Enumerable.Range(0, pageCount).Where(page => IsChosen(page)).Select(page => new Plane(page));
        Slices.AddRange(planes.Select(plane => plane with { Band = channels < 0 ? options.Band : null }));

        const string Cure = "The rest are in other files that are not beside it, or were never saved";
        if (Slices.Count == 0)
        {
            throw new InvalidDataException($"it holds no plane of channel {options.Band}. {Cure}");
        }

        if (Slices.Count < count)
        {
            Notes.Add($"It describes {count} slices, but holds {Slices.Count}, which were read as neighbours. {Cure}.");
        }

        return channels < 0 ? 1 : stack.PlaceOn(channels, first) + 1;
    }

    private void Explain(int planeCount, int channel)
    {
        int channelCount = channels < 0 ? 1 : stack.Axes[channels].Length;
        AxisKind? stacked = depth < 0 ? null : stack.Axes[depth].Kind;
        int time = IndexOf(AxisKind.Time);
        if (channels >= 0 && options.Band is null)
        {
            string orStack = options.AsVolume && stack.Axes.Length == 1
                ? ", or --stack channels if they are slices"
                : "";
            Notes.Add(
                $"It has {channelCount} channels, and channel {channel} was read. To choose one, "
                    + $"use label --band N{orStack}.");
        }

        if (depth < 0 && time >= 0)
        {
            Notes.Add(
                $"It has {stack.Axes[time].Length} time points and no depth, and only one was read. "
                    + "To label them as a volume, use label --3d --stack time.");
        }
        else if (!options.AsVolume && planeCount > channelCount)
        {
            string byChannel = stacked == AxisKind.Channels ? ", or --band N if they are channels" : "";
            Notes.Add(
                $"It has {planeCount} pages, and only one was read. To label them as a volume, "
                    + $"use label --3d{byChannel}.");
        }
        else if (options.AsVolume && planeCount / channelCount > Slices.Count)
        {
            Notes.Add(
                $"Its {planeCount} pages hold several volumes, such as time points. Only the first, "
                    + $"of {Slices.Count} slices, was read.");
        }
        else if (stacked == AxisKind.Channels && options.Depth is null)
        {
            Notes.Add(
                $"It calls its {Slices.Count} pages channels, as tifffile calls any, and they were read as slices. "
                    + "To settle it, add --band N or --stack channels.");
        }
    }
}
