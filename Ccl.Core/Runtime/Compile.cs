using System.Runtime.CompilerServices;

namespace Ccl.Core.Runtime;

internal static class Compile
{
    /// <summary>
    /// For an inner loop: fast from the first frame, and never merged into a caller that would take its registers.
    /// </summary>
    public const MethodImplOptions HotLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
