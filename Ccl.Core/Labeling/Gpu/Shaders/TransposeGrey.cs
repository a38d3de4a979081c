using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Rearranges an intensity image so that threads which each walk along 32 pixels read neighbouring integers. It is a
/// pass of its own so that <see cref="Measure"/> does not reserve the groupshared tile when there are no intensities.
/// </summary>
/// <remarks><code>
/// rows       a0 a1 ... a7 b0 b1 ... b7 c0 ...       (8-bit pixels: eight integers to a word of 32)
/// planes     a0 b0 c0 ... | a1 b1 c1 ... | ...      each in Tiles.WordOrder
/// </code></remarks>
[ThreadGroupSize(Tiles.WordColumns, Tiles.WordRows, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct TransposeGrey(
    ReadWriteBuffer<int> rows,
    ReadWriteBuffer<int> planes,
    int width,
    int height,
    int rowsAt,
    int pitch,
    int depth,
    int planesAt) : IComputeShader
{
    private const int TileLength = Tiles.Words * 16;

    [GroupShared(TileLength + (TileLength / 32))]
    private static readonly int[] tile = null!;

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
            int first = planesAt + Tiles.WordOrder(column, y, rowWords, height);
            for (int part = 0; part >> depth == 0; part++)
            {
                planes[first + (part * rowWords * height)] = tile[Banked((thread << depth) + part)];
            }
        }
    }

    // Neighbouring threads' pixels would otherwise share a few memory banks.
    private static int Banked(int index) => index + (index >> 5);

    private void Read(int thread, int left, int top)
    {
        for (int i = thread; i >> depth < Tiles.Words; i += Tiles.Words)
        {
            int pixel = i << (5 - depth);
            int x = left + (pixel % (Tiles.WordColumns * 32));
            int y = top + (pixel / (Tiles.WordColumns * 32));
            int packed = 0;
            if (x < width && y < height)
            {
                packed = rows[rowsAt + Pixels.WordOf(x, y, pitch, depth)];
            }

            tile[Banked(i)] = packed;
        }
    }
}
