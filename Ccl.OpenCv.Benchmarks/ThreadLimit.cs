using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>Sets the threads of OpenCV, and so of the library, until it is disposed.</summary>
internal sealed class ThreadLimit : IDisposable
{
    private readonly int before = Cv2.GetNumThreads();

    /// <param name="threads">Null leaves them as they are.</param>
    public ThreadLimit(int? threads) => Cv2.SetNumThreads(threads ?? before);

    public void Dispose() => Cv2.SetNumThreads(before);
}
