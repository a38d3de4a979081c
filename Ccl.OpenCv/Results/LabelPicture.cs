using Ccl.Core.Contract;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Mats;
using OpenCvSharp;

namespace Ccl.OpenCv.Results;

/// <summary>Colours a label image.</summary>
internal static unsafe class LabelPicture
{
    public static Mat Draw(Mat labels, Mat? destination)
    {
        using var holder = Holder.Rent();
        MatView source = holder.Hold(labels, nameof(labels));
        destination?.ThrowIfDisposed();
        if (source.Type != MatType.CV_32SC1 || source.Dims > 2 || ReferenceEquals(labels, destination))
        {
            throw new InvalidOperationException(
                "Draw needs Labels as the call left them, and a different Mat to draw into.");
        }

        destination ??= new Mat();
        var call = new ColourCall
        {
            Labels = source.Pixels,
            Picture = holder.Create(destination, source.Rows, source.Cols, MatType.CV_8UC3),
            Width = source.Cols,
            Height = source.Rows,
            MaxThreads = OpenCvThreads.Limit,
        };
        EngineLink.Regions.Call(Verb.ColourLabels, &call, null);
        return destination;
    }
}
