using Ccl.Core.Labeling.Gpu;

namespace Ccl.OpenCv.Benchmarks.Rivals;

/// <summary>
/// A way to label a resident mask, 4-connected: to each pixel's root or, if it <paramref name="Numbers"/>, to OpenCV's
/// label for each run.
/// </summary>
internal sealed record Method(
    string Name, Action<ResidentMask> Record, int LargestSide = int.MaxValue, bool Numbers = false)
{
    // Reading the flag after each sweep would cost more than the sweep.
    private const int SweepsPerCheck = 16;

    public static Method Paper { get; } = new("The paper's method", mask => Merge(mask, mask.Pixels, coarse: true));

    public static Method Ours { get; } = new("Ours (runs), numbered", NumberRuns, Numbers: true);

    public static Method LabelEquivalence { get; } = new("Label equivalence", mask => Iterate(mask, () =>
    {
        mask.List.ScanEquivalences(mask.Tiles, mask.Labels.Current, mask.Ranks.Current, mask.Pitch, mask.Height);
        Resolve(mask);
    }));

    public static Method ConventionalUnionFind { get; } = new("Conventional union-find", mask =>
    {
        mask.List.TileUnion(mask.Tiles, mask.Bits.Current, mask.Labels.Current, mask.Pitch, mask.Height);
        JoinTiles(mask, 32, 16);
    });

    public static Method LineUnionFind { get; } = new("Line-based union-find", mask =>
    {
        mask.List.LineUnion(
            Groups.ForTiles(mask.Pitch, mask.Height, 512, 1), mask.Bits.Current, mask.Labels.Current, mask.Pitch);
        JoinTiles(mask, 512, 1);
    });

    public static IReadOnlyList<Method> All { get; } =
    [
        new("Neighbour propagation", Propagate, LargestSide: 512),
        new("Row-column unification", SweepRowsAndColumns, LargestSide: 1024),
        LabelEquivalence,
        ConventionalUnionFind,
        LineUnionFind,
        new("The paper's, without coarse labeling", mask => Merge(mask, mask.Pixels, coarse: false)),
        Paper,
        Ours,
    ];

    public void Run(ResidentMask mask)
    {
        Record(mask);
        mask.List.Submit();
    }

    private static void Merge(ResidentMask mask, Forest forest, bool coarse) =>
        forest.Merge(mask.List, mask.Buffers, coarse);

    private static void NumberRuns(ResidentMask mask)
    {
        Forest runs = mask.Pixels with { IsOnRuns = true };
        runs.Merge(mask.List, mask.Buffers);
        runs.Number(mask.List, mask.Buffers, mask.Reply.Current, mask.Plan);
    }

    private static void Iterate(ResidentMask mask, Action passes)
    {
        mask.List.SeedCells(mask.Tiles, mask.Bits.Current, mask.Labels.Current, mask.Pitch, mask.Height);
        mask.Converge(passes);
    }

    private static void Propagate(ResidentMask mask) => Iterate(mask, () =>
    {
        for (int i = 0; i < SweepsPerCheck; i++)
        {
            mask.List.Propagate(mask.Tiles, mask.Labels.Current, mask.Ranks.Current, mask.Pitch, mask.Height);
        }
    });

    private static void SweepRowsAndColumns(ResidentMask mask) => Iterate(mask, () =>
    {
        mask.List.Sweep(
            Groups.ForTiles(mask.Height, 1, 64, 1), mask.Labels.Current, mask.Ranks.Current, mask.Height, mask.Pitch,
            mask.Pitch, 1);
        mask.List.Sweep(
            Groups.ForTiles(mask.Pitch, 1, 64, 1), mask.Labels.Current, mask.Ranks.Current, mask.Pitch, 1, mask.Height,
            mask.Pitch);
    });

    private static void JoinTiles(ResidentMask mask, int tileWidth, int tileHeight)
    {
        mask.List.GlobalUnion(
            mask.Tiles, mask.Bits.Current, mask.Labels.Current, mask.Pitch, mask.Height, tileWidth, tileHeight);
        Resolve(mask);
    }

    private static void Resolve(ResidentMask mask) =>
        mask.List.ResolveCells(mask.Tiles, mask.Bits.Current, mask.Labels.Current, mask.Pitch, mask.Height);
}
