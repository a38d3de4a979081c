using Ccl.Core.Runtime;

namespace Ccl.Core.Masks.Planes;

/// <summary>Rows, cut evenly into the items of a parallel loop.</summary>
internal readonly struct RowShares(nint rows, int count)
{
    /// <summary>A share is at least this many times as long as what it must work out beyond its own rows.</summary>
    public const int PerOverhang = 4;

    public int Count => count;

    public nint MostRows => ((rows - 1) / count) + 1;

    /// <summary>
    /// As many for each thread, if there are enough rows, so that a thread has the same rows in every sweep.
    /// </summary>
    public static RowShares For(nint rows, int threads, nint overhang = 1)
    {
        long each = Math.Min(rows / ((long)PerOverhang * overhang * threads), ThreadCount.Items(threads) / threads);
        return new(rows, each > 0 ? (int)each * threads : (int)Math.Clamp(rows / overhang, 1, threads));
    }

    public nint Top(int share) => (nint)((long)rows * share / count);
}
