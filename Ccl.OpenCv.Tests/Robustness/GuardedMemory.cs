using System.Runtime.InteropServices;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>
/// Rows that each lie between two pages that may not be touched, so that a stray access ends the process.
/// </summary>
internal sealed unsafe partial class GuardedMemory : IDisposable
{
    private const int MaxRows = 1024;

    private static readonly int Page = Environment.SystemPageSize;
    private static readonly int Room = 2 * Page;

    private readonly byte* memory =
        (byte*)NativeMemory.AlignedAlloc((nuint)(MaxRows * (Room + Page)) + (nuint)Page, (nuint)Page);

    public GuardedMemory() => Protect(isOpen: false);

    /// <summary>A Mat each of whose rows starts just after a guard page, or ends just before one.</summary>
    public Mat Mat(int rows, int columns, MatType type, bool atEnd)
    {
        int length = columns * new Core.Contract.PixelFormat(type.Depth, type.Channels).PixelSize;
        Assert.That(rows <= MaxRows && length <= Room);
        return OpenCvSharp.Mat.FromPixelData(
            rows, columns, type, (nint)memory + Page + (atEnd ? Room - length : 0), Room + Page);
    }

    public Span<T> Span<T>(int length, bool atEnd)
        where T : unmanaged
    {
        Assert.That(length * sizeof(T), Is.AtMost(Room));
        return new Span<T>(memory + Page + (atEnd ? Room - (length * sizeof(T)) : 0), length);
    }

    public void Dispose()
    {
        Protect(isOpen: true);
        NativeMemory.AlignedFree(memory);
    }

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int ProtectOnUnix(void* address, nint length, int access);

    [LibraryImport("kernel32", EntryPoint = "VirtualProtect")]
    private static partial int ProtectOnWindows(void* address, nint length, int access, out int before);

    private void Protect(bool isOpen)
    {
        for (int row = 0; row <= MaxRows; row++)
        {
            byte* guard = memory + (row * (Room + Page));
            Assert.That(OperatingSystem.IsWindows()
                ? ProtectOnWindows(guard, Page, isOpen ? 4 : 1, out _) != 0
                : ProtectOnUnix(guard, Page, isOpen ? 3 : 0) == 0);
        }
    }
}
