using System.Runtime.Versioning;
using ComputeSharp;

namespace Ccl.OpenCv.Benchmarks.Rivals.Shaders;

/// <summary>
/// The global merge of both union-finds, which start a thread for every cell. To be fair it has the library's two
/// savings: path halving, and no union where the cell to the left has made the same one.
/// </summary>
[ThreadGroupSize(32, 16, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct GlobalUnion(
    ReadWriteBuffer<int> bits, ReadWriteBuffer<int> labels, int pitch, int height, int tileWidth, int tileHeight)
        : IComputeShader
{
    [GloballyCoherent]
    private readonly ReadWriteBuffer<int> labels = labels;

    public void Execute()
    {
        int x = ThreadIds.X;
        int y = ThreadIds.Y;
        int cell = (Hlsl.Min(y, height - 1) * pitch) + x;
        bool isLeftEdge = (x & (tileWidth - 1)) == 0;
        bool isTopEdge = (y & (tileHeight - 1)) == 0;
        if (y < height && (isLeftEdge || isTopEdge))
        {
            bool joinsLeft = x > 0 && IsSet(cell) && IsSet(cell - 1);
            if (isLeftEdge && joinsLeft)
            {
                Join(cell, cell - 1);
            }

            if (isTopEdge && y > 0 && IsSet(cell) && IsSet(cell - pitch)
                && (isLeftEdge || !joinsLeft || !IsSet(cell - pitch - 1)))
            {
                Join(cell, cell - pitch);
            }
        }
    }

    private bool IsSet(int cell) => Cells.IsSet(bits[Hlsl.Max(cell, 0) >> 5], cell);

    private int Root(int cell)
    {
        for (int above = labels[cell]; above != cell; above = labels[cell])
        {
            int next = labels[above];
            if (next != above)
            {
                Hlsl.InterlockedMin(ref labels[cell], next);
            }

            cell = next;
        }

        return cell;
    }

    private void Join(int own, int other)
    {
        int low = Root(other);
        int high = Root(own);
        while (low != high)
        {
            int root = Hlsl.Max(low, high);
            low = Hlsl.Min(low, high);
            Hlsl.InterlockedMin(ref labels[root], low, out int previous);
            high = Root(previous == root ? low : previous);
            low = Root(low);
        }
    }
}
