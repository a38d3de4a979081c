using System.Runtime.Versioning;
using Ccl.Core.Labeling.Gpu.Layout;
using ComputeSharp;

namespace Ccl.Core.Labeling.Gpu.Shaders;

/// <summary>
/// Marks where each line's runs start, as the host counts them: a line is a row, or a pair of rows ORed.
/// </summary>
[ThreadGroupSize(Linear.GroupSize, 1, 1)]
[GeneratedComputeShaderDescriptor]
[SupportedOSPlatform("windows6.2")]
internal readonly partial struct MarkStarts(
    ReadWriteBuffer<int> bits,
    ReadWriteBuffer<int> ranks,
    int rowWords,
    int height,
    int startsAt,
    int rowShift,
    int rootWords) : IComputeShader
{
    public void Execute()
    {
        int i = Linear.Index(ThreadIds.X, ThreadIds.Y);
        int y = (i / rowWords) << rowShift;
        int column = i % rowWords;
        if (y < height)
        {
            uint word = LineAt(column, y);
            uint starts = word & ~Runs.Beside(word, LineAt(column - 1, y));
            ranks[rootWords + i] = startsAt == 0 ? (int)starts : bits[startsAt + i];
        }
    }

    private uint LineAt(int column, int y)
    {
        uint word = 0u;
        if (column >= 0)
        {
            int partner = Hlsl.Min(y + rowShift, height - 1);
            word = (uint)(bits[(y * rowWords) + column] | bits[(partner * rowWords) + column]);
        }

        return word;
    }
}
