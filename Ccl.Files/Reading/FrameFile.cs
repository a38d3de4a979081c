using Ccl.Files.Pictures;
using Ccl.Files.Places;
using Ccl.Files.Reading.Stacks;

namespace Ccl.Files.Reading;

/// <summary>A file of any format but TIFF, decoded whole. The frames of an animation are its slices.</summary>
internal sealed class FrameFile : ISliceSource
{
    private readonly Raster?[] frames;
    private readonly int? band;
    private readonly List<string> notes = [];

    public FrameFile(Stream stream, string path, ReadOptions options)
    {
        if (ForeignFormats.Describe(stream, path) is { } foreign)
        {
            throw new InvalidDataException(foreign);
        }

        byte[] bytes = stream.Length <= Array.MaxLength
            ? new byte[stream.Length]
            : throw new InvalidDataException("it is over 2 GB, which only a TIFF may be");
        stream.Position = 0;
        stream.ReadExactly(bytes);

        band = options.Band;
        List<double> delays = Animation.DelaysOf(bytes);
        int count = Math.Max(1, delays.Count);
        frames = PnmDecoder.Recognises(bytes) ? [.. PnmDecoder.Read(bytes, options.AsVolume, out count)]
            : options.AsVolume && count > 1 ? Animation.Read(path, bytes, count)
            : [PngDecoder.Recognises(bytes)
                ? PngDecoder.Read(bytes)
                : PaletteDecoder.TryRead(bytes) ?? OpenCvDecoder.Read(bytes)];
        if (count > frames.Length)
        {
            notes.Add($"It has {count} frames, and only one was read. To label them as a volume, use label --3d.");
        }
        else if (delays.Count > 1 && delays.Max() > 1.5 * delays.Min())
        {
            notes.Add(
                "Its frames last for different times, and each was read as one slice. "
                    + "Writers merge frames that are alike, so slices may be lost: save it as a TIFF.");
        }

        if (options.Depth == AxisKind.Channels && frames is [{ } only] && band is null)
        {
            using (only)
            {
                using Mat colours = only.ToNumbers();
                frames = [.. Enumerable.Range(1, colours.Channels()).Select(number => Bands.Copy(only, number))];
            }
        }
    }

    public int SliceCount => frames.Length;

    public IEnumerable<string> Notes => notes;

    public Placement Placement { get; } = new();

    public IReadOnlyList<string> OtherFiles => [];

    public Raster ReadSlice(int index) => Bands.Pick(Interlocked.Exchange(ref frames[index], null)!, band);

    public void Dispose() => Array.ForEach(frames, frame => frame?.Dispose());
}
