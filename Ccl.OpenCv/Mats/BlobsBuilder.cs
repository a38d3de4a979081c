#if NET
using System.Runtime.CompilerServices;
#else
using System.Reflection;
#endif
using Ccl.OpenCv.Results;
using OpenCvSharp;
using Blob = OpenCvSharp.ConnectedComponents.Blob;

namespace Ccl.OpenCv.Mats;

/// <summary>
/// Builds OpenCvSharp's own <see cref="ConnectedComponents"/>, whose constructor and setters are internal.
/// </summary>
internal static class BlobsBuilder
{
    public static ConnectedComponents Build(int[,] labels, Tables tables)
    {
        var blobs = new Blob[tables.Count + 1];
        for (int label = 0; label < blobs.Length; label++)
        {
            ReadOnlySpan<int> row = tables.StatsOf(label);
            Blob blob = blobs[label] = new Blob();
            SetLabel(blob, label);
            SetLeft(blob, row[0]);
            SetTop(blob, row[1]);
            SetWidth(blob, row[2]);
            SetHeight(blob, row[3]);
            SetArea(blob, row[4]);
            SetCentroid(blob, tables.CentroidOf(label));
        }

        return Construct(blobs, labels, blobs.Length);
    }

#if NET
    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern ConnectedComponents Construct(IReadOnlyList<Blob> blobs, int[,] labels, int labelCount);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Label")]
    private static extern void SetLabel(Blob blob, int value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Left")]
    private static extern void SetLeft(Blob blob, int value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Top")]
    private static extern void SetTop(Blob blob, int value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Width")]
    private static extern void SetWidth(Blob blob, int value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Height")]
    private static extern void SetHeight(Blob blob, int value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Area")]
    private static extern void SetArea(Blob blob, int value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "set_Centroid")]
    private static extern void SetCentroid(Blob blob, Point2d value);
#else
    private static readonly Action<Blob, int> SetLabel = Setter<int>(nameof(Blob.Label)),
        SetLeft = Setter<int>(nameof(Blob.Left)), SetTop = Setter<int>(nameof(Blob.Top)),
        SetWidth = Setter<int>(nameof(Blob.Width)), SetHeight = Setter<int>(nameof(Blob.Height)),
        SetArea = Setter<int>(nameof(Blob.Area));

    private static readonly Action<Blob, Point2d> SetCentroid = Setter<Point2d>(nameof(Blob.Centroid));

    private static ConnectedComponents Construct(params object[] arguments) =>
        (ConnectedComponents)Activator.CreateInstance(
            typeof(ConnectedComponents), BindingFlags.Instance | BindingFlags.NonPublic, null, arguments, null);

    private static Action<Blob, T> Setter<T>(string name) =>
        (Action<Blob, T>)typeof(Blob).GetProperty(name).SetMethod.CreateDelegate(typeof(Action<Blob, T>));
#endif
}
