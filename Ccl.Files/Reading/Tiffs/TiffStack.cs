namespace Ccl.Files.Reading.Tiffs;

/// <summary>
/// Chooses the pages that are the slices of one volume: those of one channel, at the first time point.
/// </summary>
internal sealed class TiffStack
{
    private readonly int first, step = 1;

    public TiffStack(TiffAxes.Axis[] axes, int pageCount, int? band, bool asVolume)
    {
        double described = axes.Aggregate(1.0, (product, axis) => product * axis.Length);
        if (axes.Length == 0 || described > pageCount)
        {
            axes = [new('Z', pageCount)];
        }

        // tifffile calls a plain stack's pages channels unless told otherwise, so a lone axis is the depth of a volume.
        int channels = Array.FindIndex(axes, axis => axis.Name == 'C');
        channels = axes.Length == 1 && band is null ? -1 : channels;
        int depth = Array.FindIndex(axes, axis => axis.Name == 'Z');
        depth = depth >= 0 ? depth : Enumerable.Range(0, axes.Length).FirstOrDefault(index => index != channels, -1);
        int StepOf(int index) => axes[..index].Aggregate(1, (product, axis) => product * axis.Length);

        (SliceCount, step) = depth < 0 ? (1, 1) : (axes[depth].Length, StepOf(depth));
        int channelCount = channels < 0 ? 1 : axes[channels].Length;
        if (channels >= 0)
        {
            Bands.Check(band ?? 1, channelCount);
            first = ((band ?? 1) - 1) * StepOf(channels);
            HoldsBands = true;
        }

        if (HoldsBands && band is null)
        {
            Notes.Add($"It has {channelCount} channels, and channel 1 was read. To choose one, use label --band N.");
        }

        if (!asVolume && pageCount > channelCount)
        {
            string byChannel = axes is [{ Name: 'C' }] ? ", or --band N if they are channels" : "";
            Notes.Add(
                $"It has {pageCount} pages, and only one was read. To label them as a volume, "
                    + $"use label --3d{byChannel}.");
        }
        else if (pageCount / channelCount > SliceCount)
        {
            Notes.Add(
                $"Its {pageCount} pages hold several volumes, such as time points. Only the first, "
                    + $"of {SliceCount} slices, was read.");
        }
    }

    public int SliceCount { get; }

    /// <summary>Whether the choice of a band is a choice of pages.</summary>
    public bool HoldsBands { get; }

    public List<string> Notes { get; } = [];

    public int PageOf(int slice) => first + (slice * step);
}
