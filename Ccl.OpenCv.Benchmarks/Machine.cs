using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;
using Ccl.Core.Simd;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>What the figures were measured on.</summary>
internal static class Machine
{
    public static string Description =>
        $"{Processor()}, {Environment.ProcessorCount} cores, {SimdWidth.Widest}-bit vectors; "
        + $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}; "
        + $"OpenCV {Cv2.GetVersionString()} on {Cv2.GetNumThreads()} threads";

    /// <summary>A virtual machine may give only a brand, so the family is named too.</summary>
    private static string Processor()
    {
        const int FirstBrandLeaf = unchecked((int)0x80000002);
        if (!X86Base.IsSupported)
        {
            return $"{RuntimeInformation.ProcessArchitecture}";
        }

        int[] brand = [.. Enumerable.Range(FirstBrandLeaf, 3).Select(leaf => X86Base.CpuId(leaf, 0))
            .SelectMany(part => new[] { part.Eax, part.Ebx, part.Ecx, part.Edx })];
        int signature = X86Base.CpuId(1, 0).Eax;
        int family = ((signature >> 8) & 15) + ((signature >> 20) & 255);
        int model = ((signature >> 4) & 15) | ((signature >> 12) & 240);
        string name = Encoding.ASCII.GetString(MemoryMarshal.AsBytes(brand.AsSpan())).Trim('\0', ' ');
        return $"{name} (family {family}, model {model})";
    }
}
