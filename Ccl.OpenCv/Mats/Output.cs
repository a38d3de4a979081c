using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

/// <summary>An output argument that has been checked. The default value stands for none.</summary>
/// <param name="mat">The caller's Mat, or null if the answer must be copied to the wrapper.</param>
/// <param name="wrapper">What <see cref="ArrayProxies"/> needs in order to deliver, if anything.</param>
internal readonly struct Output(Mat? mat, object? wrapper)
{
    public Mat? Mat => mat;

    public object? Wrapper => wrapper;

    public bool IsPresent => mat is not null || wrapper is not null;

    public static Output Of(Mat mat, string name)
    {
        ArgumentNullException.ThrowIfNull(mat, name);
        return mat.IsDisposed ? throw Disposed(name) : new Output(mat, null);
    }

    public static ObjectDisposedException Disposed(string name) =>
        new(name, $"The Mat passed as '{name}' has been disposed.");

    /// <summary>Two Mats may stand for one native header.</summary>
    public bool IsSameAs(in Output other) => mat is not null && other.Mat is { } otherMat
        ? Internals.PointerOf(mat) == Internals.PointerOf(otherMat)
        : wrapper is not null && wrapper == other.Wrapper;
}
