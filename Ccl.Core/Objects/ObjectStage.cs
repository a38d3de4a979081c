using Ccl.Core.Contract;
using Ccl.Core.Objects.Joining;
using Ccl.Core.Objects.Splitting;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Objects;

/// <summary>The start of stage 3: splits or joins any back end's components. Serves one call at a time.</summary>
internal sealed class ObjectStage(BufferSet buffers, BandLayout layout)
{
    private Splitter? splitter;
    private GapJoiner? joiner;

    public static bool IsAskedFor(in LabelRequest request) => request.SplitDepth.HasValue || request.Join.HasValue;

    /// <summary>
    /// What a back end is asked: each row's runs, with their components. A group's sums are those of its components,
    /// but a piece's have to be taken afresh.
    /// </summary>
    public static LabelRequest ForBackEnd(in LabelRequest request) => request.Join.HasValue
        ? request with { WantsRegions = true }
        : request with
        {
            WantsRegions = true,
            WantsStats = false,
            Selection = null,
            Measures = MeasureKinds.None,
            Intensity = default,
        };

    /// <summary>Returns the objects, in place of the components.</summary>
    public LabeledRuns Regroup(LabeledRuns components, in LabelRequest request)
    {
        if (request.SplitDepth is double depth)
        {
            return (splitter ??= new Splitter(buffers, layout)).Split(components, request, depth);
        }

        (joiner ??= new GapJoiner(buffers)).Join(components, request, request.Join.GetValueOrDefault());
        return components;
    }
}
