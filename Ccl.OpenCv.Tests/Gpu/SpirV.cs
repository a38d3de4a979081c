using System.Runtime.InteropServices;

namespace Ccl.OpenCv.Tests.Gpu;

/// <summary>Just enough of SPIR-V to read a shader's decorations and to break it.</summary>
internal static class SpirV
{
    public const uint TypeStruct = 30, Decorate = 71, MemberDecorate = 72, UnsignedLessThan = 176;
    public const uint TypeArray = 28, TypePointer = 32, Constant = 43, Variable = 59;
    public const uint ArrayStride = 6, Coherent = 23, Workgroup = 4;

    private const int HeaderWords = 5;

    /// <summary>Each is its opcode, then its operands.</summary>
    public static uint[][] Instructions(byte[] module)
    {
        uint[] words = MemoryMarshal.Cast<byte, uint>(module).ToArray();
        List<uint[]> instructions = [];
        for (int at = HeaderWords; at < words.Length; at += instructions[^1].Length)
        {
            instructions.Add([words[at] & 0xFFFF, .. words.AsSpan(at + 1, (int)(words[at] >> 16) - 1)]);
        }

        return [.. instructions];
    }

    public static byte[] Assemble(byte[] original, uint[][] instructions)
    {
        uint[] words = [.. instructions.SelectMany(op => op[1..].Prepend(op[0] | ((uint)op.Length << 16)))];
        return [.. original.AsSpan(0, HeaderWords * sizeof(uint)), .. MemoryMarshal.AsBytes(words.AsSpan())];
    }
}
