using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Results;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// The answer to one call on a volume. It owns its Mats, and can be passed to the next call to be refilled.
/// Do not read it on one thread while another refills it.
/// </summary>
public sealed class VolumeResult : IDisposable
{
    private readonly ResultStore store = new(typeof(VolumeResult), isVolume: true);
    private ComponentList<VolumeComponent>? components;

    /// <summary>Makes an empty result, for a loop to pass to every call.</summary>
    public VolumeResult()
    {
    }

    /// <summary>The number of labels: the components, and one for the background.</summary>
    public int Count => store.Outcome.Count;

    /// <summary>The device that gave this answer.</summary>
    public CclDevice Device => store.Outcome.Device;

    /// <summary>Why <see cref="Device"/> is not the one that was tried first, or null if it is.</summary>
    public string? FallbackReason => store.Outcome.FallbackReason;

    /// <summary>
    /// The level that the rule's Otsu threshold chose, as <c>Cv2.Threshold</c> returns it: the leftmost, if it has
    /// several. Null if it has none.
    /// </summary>
    public double? OtsuLevel => store.OtsuLevel;

    /// <summary>
    /// Each voxel's label, as CV_32SC1 of size (depth, height, width). 0 is the background, and the components are
    /// numbered without gaps in the order of their first voxels.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Labels"/>, or wrote them to a span.
    /// </exception>
    public Mat Labels => store.Labels;

    /// <summary>
    /// 255 at each voxel that has a label and 0 elsewhere, as CV_8UC1 of size (depth, height, width).
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Mask"/>, or wrote it to a span.
    /// </exception>
    public Mat Mask => store.Mask;

    /// <inheritdoc cref="LabelResult.Components"/>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Stats"/>.
    /// </exception>
    public IReadOnlyList<VolumeComponent> Components
    {
        get
        {
            Tables tables = store.Tables;
            store.Require(LabelOutputs.Stats);
            return components ??= new(tables, Read);
        }
    }

    /// <summary>Frees the Mats. If a call on another thread is filling them, waits for it first.</summary>
    public void Dispose()
    {
        lock (store.Gate)
        {
            store.Release();
            components = null;
        }
    }

    /// <inheritdoc cref="ResultStore.Fill"/>
    internal VolumeResult Fill(IEndpoint labeler, in LabelRequest request, Holder holder, in LabelTargets spans)
    {
        lock (store.Gate)
        {
            store.Fill(labeler, request, holder, where: null, spans);
            return this;
        }
    }

    private static VolumeComponent Read(Tables tables, int index) =>
        new(index + 1, tables.RowOf<VolumeRow>(MeasureKinds.Voxels, index).GetValueOrDefault(), tables.HasValues);
}
