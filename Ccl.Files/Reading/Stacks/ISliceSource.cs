using Ccl.Files.Pictures;
using Ccl.Files.Places;

namespace Ccl.Files.Reading.Stacks;

/// <summary>The slices that were asked of one file. Without <see cref="ReadOptions.AsVolume"/>, there is one.</summary>
internal interface ISliceSource : IDisposable
{
    int SliceCount { get; }

    /// <summary>What the user should know of the parts that were not read. Complete after the last slice.</summary>
    IEnumerable<string> Notes { get; }

    Placement Placement { get; }

    /// <summary>The files beside it that hold more of its planes.</summary>
    IReadOnlyList<string> OtherFiles { get; }

    /// <summary>A raster that the caller disposes. Each slice is read once.</summary>
    Raster ReadSlice(int index);
}
