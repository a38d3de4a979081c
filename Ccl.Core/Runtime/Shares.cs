namespace Ccl.Core.Runtime;

/// <summary>So many things, cut into a parallel loop's items.</summary>
internal readonly struct Shares(int total, int threads)
{
    public int Count => ThreadCount.Items(threads);

    public int First(int share) => (int)((long)total * share / Count);
}
