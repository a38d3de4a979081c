using Ccl.Core.Contract;
using Ccl.Core.Outputs.Painting;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using OpenCvSharp;

namespace Ccl.OpenCv.Interop;

/// <summary>Colours a label image.</summary>
internal static class LabelPicture
{
    public static Mat Draw(Mat labels, Mat? destination)
    {
        labels.ThrowIfDisposed();
        destination?.ThrowIfDisposed();
        if (labels.Type() != MatType.CV_32SC1 || ReferenceEquals(labels, destination))
        {
            throw new InvalidOperationException("Draw needs Labels as the call left them, and a different Mat to draw into.");
        }

        destination ??= new Mat();
        int width = labels.Cols, height = labels.Rows;
        Plane source = MatPlanes.View(labels), picture = MatPlanes.Create(destination, height, width, MatType.CV_8UC3);
        int threads = (int)Math.Clamp((long)width * height / BandLayout.Default.PixelsPerThread, 1, OpenCvThreads.Limit);
        int bands = threads == 1 ? 1 : threads * BandLayout.BandsPerThread;
        WorkerTeam.For(bands, threads, band => LabelColours.Paint(source, picture, width, RowAt(band), RowAt(band + 1)));
        GC.KeepAlive(labels);
        return destination;

        int RowAt(int band) => (int)((long)height * band / bands);
    }
}
