using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Describes a multi-valued image as two planes of bits: its foreground, and where its runs of one value start.
/// </summary>
/// <remarks><code>
/// Neighbouring threads read neighbouring integers of pixels, and so each ends up with parts of many words:
///
///            step 0            step 1
/// thread     0 1 2 ... 127     0 1 2 ... 127     ...
/// word       0 0 0 ...  15     16 16 ...  31     (8-bit pixels: eight integers to a word)
///
/// They swap the parts in groupshared memory, and each then writes one word.
/// </code></remarks>
[ThreadGroupSize(Tiles.WordColumns, Tiles.WordRows, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct FindRuns(
    ReadWriteBuffer<int> image,
    ReadWriteBuffer<int> bits,
    int width,
    int height,
    int pitch,
    int depth,
    int background,
    int hasBackground) : IComputeShader
{
    [GroupShared(Tiles.Words)]
    private static readonly uint[] foregrounds = null!;

    [GroupShared(Tiles.Words)]
    private static readonly uint[] changes = null!;

    public void Execute()
    {
        int thread = GroupIds.Index;
        int column = ThreadIds.X;
        int y = ThreadIds.Y;
        Read(thread, (column - (thread % Tiles.WordColumns)) * 32, y - (thread / Tiles.WordColumns));
        Hlsl.GroupMemoryBarrierWithGroupSync();
        int rowWords = (width + 31) >> 5;
        if (column < rowWords && y < height)
        {
            Write(thread, (y * rowWords) + column, rowWords * height);
        }
    }

    private int ValueAt(int x, int y) => Pixels.Extract(image[Pixels.WordOf(x, y, pitch, depth)], x, depth);

    private void Read(int thread, int left, int top)
    {
        int partBits = (int)(32u >> depth);
        uint foreground = 0u;
        uint change = 0u;
        for (int step = 0; step * partBits < 32; step++)
        {
            int pixel = ((step * Tiles.Words) + thread) * partBits;
            int x = left + (pixel % (Tiles.WordColumns * 32));
            int y = top + (pixel / (Tiles.WordColumns * 32));
            if (x < width && y < height)
            {
                int last = ValueAt(Hlsl.Max(x - 1, 0), y);
                int packed = image[Pixels.WordOf(x, y, pitch, depth)];
                for (int i = 0; i < Hlsl.Min(partBits, width - x); i++)
                {
                    int value = Pixels.Extract(packed, i, depth);
                    foreground |= (hasBackground == 0 || value != background ? 1u : 0u) << ((step * partBits) + i);
                    change |= (value != last || x + i == 0 ? 1u : 0u) << ((step * partBits) + i);
                    last = value;
                }
            }
        }

        foregrounds[thread] = foreground;
        changes[thread] = change;
    }

    private void Write(int thread, int index, int startsAt)
    {
        int partBits = (int)(32u >> depth);
        uint partMask = ~0u >> (32 - partBits);
        uint foreground = 0u;
        uint change = 0u;
        for (int part = 0; part * partBits < 32; part++)
        {
            int source = (thread << depth) + part;
            int place = source / Tiles.Words * partBits;
            foreground |= ((foregrounds[source % Tiles.Words] >> place) & partMask) << (part * partBits);
            change |= ((changes[source % Tiles.Words] >> place) & partMask) << (part * partBits);
        }

        bits[index] = (int)foreground;
        bits[startsAt + index] = (int)(foreground & change);
    }
}
