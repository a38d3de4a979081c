using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Ccl.Core.Runtime;

/// <summary>
/// What unsafe code relies on. Only a checked build evaluates it, so a user's Debug build stays fast.
/// </summary>
internal static unsafe class Bounds
{
    public const string Symbol = "CCL_CHECKED";

    [Conditional(Symbol)]
    public static void Assert(bool holds, [CallerArgumentExpression(nameof(holds))] string claim = "")
    {
        if (!holds)
        {
            throw new UnreachableException($"Out of bounds: {claim} does not hold.");
        }
    }

    [Conditional(Symbol)]
    public static void Index(long index, long length, [CallerArgumentExpression(nameof(index))] string name = "")
    {
        if ((ulong)index >= (ulong)length)
        {
            throw new UnreachableException($"Out of bounds: {name} is {index}, of {length}.");
        }
    }

    /// <summary>That <paramref name="count"/> items from <paramref name="first"/> lie in what was reserved.</summary>
    [Conditional(Symbol)]
    public static void Within<T>(
        NativeBuffer buffer, T* first, long count, [CallerArgumentExpression(nameof(first))] string name = "")
        where T : unmanaged
    {
        if (!buffer.Holds(first, count * sizeof(T)))
        {
            throw new UnreachableException($"Out of bounds: {count} items from {name} leave their buffer.");
        }
    }
}
