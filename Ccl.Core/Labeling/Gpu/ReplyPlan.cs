using Ccl.Core.Labeling.Gpu.Layout;

namespace Ccl.Core.Labeling.Gpu;

/// <summary>The sizes of the parts of one frame's <see cref="Reply"/>.</summary>
/// <param name="ListedRuns">How many runs have their component listed: all or none.</param>
/// <param name="TableRows">How many components the table has room for.</param>
/// <param name="Row">What a row holds.</param>
internal readonly record struct ReplyPlan(int ListedRuns, int TableRows, TableRow Row)
{
    public int TableAt => Reply.RunLabels + ListedRuns;

    public long LengthWith(int rows) => Reply.RunLabels + (long)ListedRuns + ((long)rows * Row.Length);
}
