using Ccl.OpenCv.Gpu;
using Ccl.OpenCv.Interop;
using Ccl.OpenCv.Model;
using Ccl.OpenCv.Runtime;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals;

/// <summary>A mask already on a device, with the buffers that any of the methods needs to label it.</summary>
internal sealed unsafe class ResidentMask : IDisposable
{
    private readonly BufferSet buffers = new();
    private readonly Mat mask;

    public ResidentMask(IGpuDevice device, Mat mask)
    {
        (this.mask, List, Pixels) = (mask, new CommandList(device), new Forest(mask.Cols, mask.Rows, Adjacency.Four, IsOnRuns: false));
        (Bits, Labels, Ranks, Painted) = (Staged(Pixels.Words), Staged(Pixels.NodeCount), Staged(Pixels.RanksLength), Staged(mask.Total()));
        var request = new LabelRequest { Image = MatPlanes.View(mask), Width = mask.Cols, Height = mask.Rows, Adjacency = Adjacency.Four, MaxThreads = 1 };
        new RowTransfer().Pack(request, new Plane(Bits.Upload(List, Pixels.Words), Pixels.RowWords * sizeof(int), sizeof(int)), invert: false);
        List.Submit();

        StagedBuffer Staged(long length)
        {
            var buffer = new StagedBuffer(device, buffers);
            buffer.Reserve(length);
            return buffer;
        }
    }

    public CommandList List { get; }

    public Forest Pixels { get; }

    public StagedBuffer Bits { get; }

    public StagedBuffer Labels { get; }

    /// <summary>The iterative methods keep their flag in its first word.</summary>
    public StagedBuffer Ranks { get; }

    public StagedBuffer Painted { get; }

    public int Pitch => Pixels.RowWords * 32;

    public int Height => Pixels.Height;

    public Groups Tiles => Groups.ForTiles(Pitch, Height, 32, 16);

    /// <summary>Repeats some passes until they change nothing.</summary>
    public void Converge(Action passes)
    {
        do
        {
            List.Clear(Groups.ForItems(1), Ranks.Current, 0, 1);
            passes();
            Ranks.Download(List, 1);
            List.Submit();
        }
        while (Ranks.Downloaded[0] != 0);
    }

    /// <summary>Runs a method on wiped buffers and compares it with OpenCV. Roots are first numbered in the order that they are met.</summary>
    public string? Check(Method method)
    {
        (StagedBuffer output, int pitch) = method.Paints ? (Painted, mask.Cols) : (Labels, Pitch);
        List.Clear(Groups.ForItems(pitch * Height), output.Current, 0, pitch * Height);
        method.Run(this);
        output.Download(List, pitch * Height);
        List.Submit();

        using Mat expected = new(), downloaded = Mat.FromPixelData(Height, mask.Cols, MatType.CV_32SC1, (nint)output.Downloaded, pitch * sizeof(int)), actual = downloaded.Clone();
        Cv2.ConnectedComponents(mask, expected, PixelConnectivity.Connectivity4);
        Span<int> labels = actual.AsSpan<int>();
        Span<byte> pixels = mask.AsSpan<byte>();
        Dictionary<int, int> numbers = [];
        for (int i = 0; i < labels.Length && !method.Paints; i++)
        {
            labels[i] = pixels[i] == 0 ? 0 : numbers.TryAdd(labels[i], numbers.Count + 1) ? numbers.Count : numbers[labels[i]];
        }

        return Answer.Difference(expected, actual, method.Name);
    }

    public void Dispose() => buffers.Dispose();
}
