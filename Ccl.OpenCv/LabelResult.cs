using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Results;
using OpenCvSharp;

namespace Ccl.OpenCv;

/// <summary>
/// The answer to one call. It owns its Mats, and can be passed to the next call to be refilled, so that a video loop
/// allocates no images. Do not read it on one thread while another refills it.
/// </summary>
public sealed partial class LabelResult : IDisposable
{
    private readonly ResultStore store = new(typeof(LabelResult), isVolume: false);
    private ComponentList<Component>? components;
    private Mat? stats, centroids;

    /// <summary>Makes an empty result, for a loop to pass to every call.</summary>
    public LabelResult()
    {
    }

    /// <summary>The number of labels as OpenCV returns it: the components, and one for the background.</summary>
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

    /// <summary>Each pixel's label, as CV_32SC1; 0 is the background.</summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Labels"/>, or wrote them to a span.
    /// </exception>
    public Mat Labels => store.Labels;

    /// <summary>255 at each pixel that has a label and 0 elsewhere, as CV_8UC1.</summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Mask"/>, or wrote it to a span.
    /// </exception>
    public Mat Mask => store.Mask;

    /// <summary>
    /// OpenCV's stats: <see cref="Count"/> rows of left, top, width, height and area, as CV_32SC1. Row 0 is the
    /// background.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Stats"/>.
    /// </exception>
    public Mat Stats => Table(ref stats, static (tables, mat) => tables.CopyStatsTo(mat));

    /// <summary>
    /// OpenCV's centroids: <see cref="Count"/> rows of x and y, as CV_64FC1. Row 0 is the background.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Stats"/>.
    /// </exception>
    public Mat Centroids => Table(ref centroids, static (tables, mat) => tables.CopyCentroidsTo(mat));

    /// <summary>
    /// The components in label order, without the background: item i has label i + 1. Reading them makes no native
    /// call. The list shows the next frame once the result is refilled, so copy it to keep it.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The call did not ask for <see cref="LabelOutputs.Stats"/>.
    /// </exception>
    public IReadOnlyList<Component> Components
    {
        get
        {
            Tables tables = store.Tables;
            store.Require(LabelOutputs.Stats);
            return components ??= new(tables, static (tables, index) => new Component(tables, index));
        }
    }

    /// <summary>Draws each component in a colour of its own, on black. A label always has the same colour.</summary>
    /// <param name="destination">A Mat to draw into, or null for a new one, which the caller disposes.</param>
    /// <returns>The picture, as CV_8UC3.</returns>
    /// <exception cref="InvalidOperationException">The result has no <see cref="Labels"/>.</exception>
    public Mat Draw(Mat? destination = null)
    {
        lock (store.Gate)
        {
            return LabelPicture.Draw(Labels, destination);
        }
    }

    /// <summary>Frees the Mats. If a call on another thread is filling them, waits for it first.</summary>
    public void Dispose()
    {
        lock (store.Gate)
        {
            store.Release();
            stats?.Dispose();
            centroids?.Dispose();
            components = null;
        }
    }

    /// <inheritdoc cref="ResultStore.Fill"/>
    internal LabelResult Fill(
        IEndpoint labeler, in LabelRequest request, Holder holder, Func<Component, bool>? where, in LabelTargets spans)
    {
        lock (store.Gate)
        {
            store.Fill(labeler, request, holder, where, spans);

            // The tables become Mats when first asked for; a caller may still hold those.
            if (request.WantsStats && stats is { IsDisposed: false })
            {
                store.Tables.CopyStatsTo(stats);
            }

            if (request.WantsStats && centroids is { IsDisposed: false })
            {
                store.Tables.CopyCentroidsTo(centroids);
            }

            return this;
        }
    }

    private Mat Table(ref Mat? mat, Action<Tables, Mat> copy)
    {
        lock (store.Gate)
        {
            store.Require(LabelOutputs.Stats);
            if (mat is not { IsDisposed: false })
            {
                copy(store.Tables, mat = new Mat());
            }

            return mat;
        }
    }
}
