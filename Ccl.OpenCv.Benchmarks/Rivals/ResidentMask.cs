using Ccl.Core.Contract;
using Ccl.Core.Labeling.Gpu;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals;

/// <summary>A mask already on a device, with the buffers that any of the methods needs to label it.</summary>
internal sealed unsafe class ResidentMask : IDisposable
{
    private readonly BufferSet buffers = new();
    private readonly Mat mask;

    public ResidentMask(IGpuDevice device, Mat mask)
    {
        this.mask = mask;
        List = new CommandList(device);
        Pixels = new Forest(mask.Cols, mask.Rows, Adjacency.Four, IsOnRuns: false);
        Bits = Staged(Pixels.Words);
        Labels = Staged(Pixels.NodeCount);
        Ranks = Staged(Pixels.RanksLength);
        Buffers = new ForestBuffers(
            Bits.Current, new PackedImage(Pixels.RowWords, Depth: 0), Bits.Current, Labels.Current, Ranks.Current);

        using var holder = Holder.Rent();
        var request = new LabelRequest
        {
            Image = holder.Hold(mask, nameof(mask)).Pixels,
            Width = mask.Cols,
            Height = mask.Rows,
            Adjacency = Adjacency.Four,
            MaxThreads = 1,
        };
        var runs = new LabeledRuns(buffers, BandLayout.Default);
        runs.Cut(request, RunForm.Rows, sharesTable: true);
        Plane packed = Buffers.Image.In(Bits.Upload(List, Pixels.Words));
        ImagePacker.Create(SimdWidth.Widest).Pack(request, runs, packed, grey: default);
        List.Submit();
        Plan = new ReplyPlan((int)runs.RunCount, TableRows: 0, Row: default);
        Reply = Staged(Plan.LengthWith(0));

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

    public StagedBuffer Reply { get; }

    public ForestBuffers Buffers { get; }

    public ReplyPlan Plan { get; }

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

    /// <summary>
    /// Runs a method on wiped buffers and compares it with OpenCV. Roots are first numbered in the order that they are
    /// met.
    /// </summary>
    public string? Check(Method method)
    {
        (StagedBuffer output, int length) = method.Numbers ? (Reply, Plan.TableAt) : (Labels, Pitch * Height);
        List.Clear(Groups.ForItems(length), output.Current, 0, length);
        method.Run(this);
        output.Download(List, length);
        List.Submit();

        using Mat expected = new(), actual = new(mask.Size(), MatType.CV_32SC1);
        Cv2.ConnectedComponents(mask, expected, PixelConnectivity.Connectivity4);
        Span<int> labels = actual.AsSpan<int>();
        Span<byte> pixels = mask.AsSpan<byte>();
        Dictionary<int, int> numbers = [];
        int* run = output.Downloaded + Core.Labeling.Gpu.Layout.Reply.RunLabels - 1;
        for (int i = 0, width = mask.Cols; i < labels.Length; i++)
        {
            if (pixels[i] == 0)
            {
                labels[i] = 0;
            }
            else if (method.Numbers)
            {
                run += i % width == 0 || pixels[i - 1] == 0 ? 1 : 0;
                labels[i] = *run + 1;
            }
            else
            {
                int root = output.Downloaded[(i / width * Pitch) + (i % width)];
                labels[i] = numbers.TryAdd(root, numbers.Count + 1) ? numbers.Count : numbers[root];
            }
        }

        return Answer.Difference(expected, actual, method.Name);
    }

    public void Dispose() => buffers.Dispose();
}
