using Ccl.Core.Contract;
using Ccl.OpenCv.Checks;
using Ccl.OpenCv.Results;
using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

/// <summary>Sends a call's answer to the caller's own Mats or UMats, as <c>Cv2</c> does.</summary>
internal sealed class OutputArraySink(OutputArray labels, OutputArray? stats, OutputArray? centroids) : Sink
{
    // OpenCV keeps 65,535 out of use.
    private const int MaxUInt16Components = ushort.MaxValue - 1;

    private List<(Mat StandIn, OutputArray? Destination)>? standIns;

    protected override LabelTargets Open(in LabelRequest request, int count)
    {
        bool isNarrow = request.LabelSize == sizeof(ushort);
        if (isNarrow && count - 1 > MaxUInt16Components)
        {
            throw MatChecks.Error(ErrorCode.StsError,
                $"The image has {count - 1} components, but CV_16U labels hold at most {MaxUInt16Components}. Pass MatType.CV_32S.");
        }

        return new LabelTargets
        {
            Labels = Holder.Create(
                MatOf(labels, stats, centroids), request.Height, request.Width, isNarrow ? MatType.CV_16UC1 : MatType.CV_32SC1),
            Stats = stats is null
                ? default
                : Holder.Create(MatOf(stats, centroids, null), count, LabelTargets.StatsColumns, MatType.CV_32SC1),
            Centroids = centroids is null
                ? default
                : Holder.Create(MatOf(centroids, null, null), count, LabelTargets.CentroidColumns, MatType.CV_64FC1),
        };
    }

    /// <summary>Ends a call that succeeded.</summary>
    public void Deliver()
    {
        standIns?.ForEach(pair =>
        {
            if (pair.Destination is not null)
            {
                pair.StandIn.CopyTo(pair.Destination);
            }
        });
        Fix(labels);
        Fix(stats);
        Fix(centroids);
    }

    // CopyTo has already fixed a UMat's, and one may have been passed twice.
    private static void Fix(OutputArray? output)
    {
        if (output is { IsDisposed: false })
        {
            output.Fix();
        }
    }

    /// <summary>The caller's Mat, unless it is a UMat or is passed again as a later output, which would free it while we write.</summary>
    private Mat MatOf(OutputArray output, OutputArray? later, OutputArray? last)
    {
        Mat? mat = output.GetMat();
        bool isReplaced = output == later || output == last
            || (mat is not null && (mat.CvPtr == later?.GetMat()?.CvPtr || mat.CvPtr == last?.GetMat()?.CvPtr));
        if (mat is null || isReplaced)
        {
            (standIns ??= []).Add((mat = Holder.Own(new Mat()), isReplaced ? null : output));
        }

        return mat;
    }
}
