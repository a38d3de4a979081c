using System.Runtime.Intrinsics.X86;

namespace Ccl.Native;

internal static class Processor
{
    // The legacy area, the header, and the upper halves of sixteen registers.
    private const int SavedBytesWithAvx = 512 + 64 + 256;

    /// <summary>
    /// Whether the processor and the system have all of x86-64-v3. The build for it ends the process where one part is
    /// missing, and a virtual machine may show AVX2 but hide FMA or BMI.
    /// </summary>
    public static bool CanRunAvx2Build()
    {
        const int Fma = 1 << 12, Movbe = 1 << 22, OsXsave = 1 << 27, Avx = 1 << 28, F16c = 1 << 29;
        const int Bmi1 = 1 << 3, Avx2 = 1 << 5, Bmi2 = 1 << 8;
        const int Lzcnt = 1 << 5;
        const int SavedStateLeaf = 13;
        return X86Base.IsSupported
            && X86Base.CpuId(0, 0).Eax >= SavedStateLeaf
            && Has(X86Base.CpuId(1, 0).Ecx, Fma | Movbe | OsXsave | Avx | F16c)
            && Has(X86Base.CpuId(7, 0).Ebx, Bmi1 | Avx2 | Bmi2)
            && Has(X86Base.CpuId(unchecked((int)0x80000001), 0).Ecx, Lzcnt)
            && X86Base.CpuId(SavedStateLeaf, 0).Ebx >= SavedBytesWithAvx;
    }

    private static bool Has(int register, int bits) => (register & bits) == bits;
}
