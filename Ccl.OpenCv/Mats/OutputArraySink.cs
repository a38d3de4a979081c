using Ccl.Core.Contract;
using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Results;
using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

/// <summary>Sends a call's answer to the caller's own Mats or UMats, as <c>Cv2</c> does.</summary>
internal sealed class OutputArraySink(Output labels, Output stats, Output centroids) : Sink
{
    // OpenCV keeps 65,535 out of use.
    private const int MaxUInt16Components = ushort.MaxValue - 1;

    private List<(Mat StandIn, object? Destination)>? standIns;

    public bool HasStats => stats.IsPresent;

    protected override LabelTargets Open(in LabelRequest request, int count)
    {
        bool isNarrow = request.LabelSize == sizeof(ushort);
        if (isNarrow && count - 1 > MaxUInt16Components)
        {
            throw MatChecks.Error(ErrorCode.StsError,
                $"The image has {count - 1} components, but CV_16U labels hold at most {MaxUInt16Components}. "
                    + "Pass MatType.CV_32S.");
        }

        return new LabelTargets
        {
            Labels = Holder.Create(
                MatOf(labels, stats, centroids),
                request.Height,
                request.Width,
                isNarrow ? MatType.CV_16UC1 : MatType.CV_32SC1),
            Stats = !stats.IsPresent
                ? default
                : Holder.Create(MatOf(stats, centroids, default), count, LabelTargets.StatsColumns, MatType.CV_32SC1),
            Centroids = !centroids.IsPresent
                ? default
                : Holder.Create(
                    MatOf(centroids, default, default), count, LabelTargets.CentroidColumns, MatType.CV_64FC1),
        };
    }

    /// <summary>Ends a call that succeeded.</summary>
    public void Deliver()
    {
        standIns?.ForEach(pair =>
        {
            if (pair.Destination is not null)
            {
                ArrayProxies.CopyTo(pair.StandIn, pair.Destination);
            }
        });
        ArrayProxies.Finish(labels.Wrapper);
        ArrayProxies.Finish(stats.Wrapper);
        ArrayProxies.Finish(centroids.Wrapper);
    }

    /// <summary>
    /// The caller's Mat, unless it is a UMat or is passed again as a later output, which would free it while we write.
    /// </summary>
    private Mat MatOf(in Output output, in Output later, in Output last)
    {
        Mat? mat = output.Mat;
        bool isReplaced = output.IsSameAs(later) || output.IsSameAs(last);
        if (mat is null || isReplaced)
        {
            (standIns ??= []).Add((mat = Holder.Own(new Mat()), isReplaced ? null : output.Wrapper));
        }

        return mat;
    }
}
