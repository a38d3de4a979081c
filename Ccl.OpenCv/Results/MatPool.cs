using System.Diagnostics.CodeAnalysis;
using Ccl.Core.Contract;
using Ccl.OpenCv.Mats;
using OpenCvSharp;
using Range = OpenCvSharp.Range;

namespace Ccl.OpenCv.Results;

/// <param name="Slices">Null for two dimensions.</param>
/// <param name="Rows">The rows of a slice.</param>
/// <param name="Columns">The columns.</param>
/// <param name="Type">The type.</param>
internal readonly record struct MatShape(int? Slices, int Rows, int Columns, MatType Type)
{
    public long Bytes => (long)(Slices ?? 1) * Rows * Columns * new PixelFormat(Type.Depth, Type.Channels).PixelSize;
}

/// <summary>
/// Keeps the images of results that were just disposed for the next results. The system clears each fresh page at its
/// first touch, which takes many times as long as painting it.
/// </summary>
/// <param name="period">An image that lies unused for one or two of these is freed.</param>
[SuppressMessage("Design", "CA1001", Justification = "The timer disposes itself when the pool is empty.")]
internal sealed class MatPool(TimeSpan period)
{
    public const long MostBytes = 320 << 20;
    private const int MostMats = 8;

    // Allocators serve less than this from memory that they keep.
    private const long FewestBytes = 256 << 10;

    // The oldest first.
    private readonly List<Spare> spares = [];
    private Timer? timer;

    public static MatPool Shared { get; } = new(TimeSpan.FromSeconds(3));

    public long RetainedBytes
    {
        get
        {
            lock (spares)
            {
                long bytes = 0;
                foreach (Spare spare in spares)
                {
                    bytes += spare.Shape.Bytes;
                }

                return bytes;
            }
        }
    }

    /// <summary>A Mat of that shape that nobody else can see, or else an empty one.</summary>
    public Mat Take(MatShape shape)
    {
        if (shape.Bytes >= FewestBytes)
        {
            lock (spares)
            {
                for (int i = spares.Count - 1; i >= 0; i--)
                {
                    if (spares[i] is var spare && spare.Shape == shape)
                    {
                        spares.RemoveAt(i);
                        return spare.Mat;
                    }
                }
            }
        }

        return new Mat();
    }

    /// <summary>Disposes a Mat, and keeps its pixels unless another Mat still shows them.</summary>
    public void Recycle(Mat? mat)
    {
        if (mat is not { IsDisposed: false })
        {
            return;
        }

        MatShape shape = ShapeOf(mat);
        Mat? heir = shape.Bytes is < FewestBytes or > MostBytes ? null
            : new Mat(mat, shape.Slices is null ? [Range.All, Range.All] : [Range.All, Range.All, Range.All]);
        mat.Dispose();
        if (heir is not null && MatHeader.IsSoleOwner(heir))
        {
            Keep(new Spare(heir, shape, IsStale: false));
        }
        else
        {
            heir?.Dispose();
        }
    }

    private static MatShape ShapeOf(Mat mat)
    {
        using var holder = Holder.Rent();
        MatView view = holder.Hold(mat, nameof(mat));
        return view.Dims > 3
            ? default
            : new MatShape(view.Dims == 3 ? view.Slices : null, view.Rows, view.Cols, view.Type);
    }

    private void Keep(Spare spare)
    {
        lock (spares)
        {
            spares.Add(spare);
            while (spares.Count > MostMats || RetainedBytes > MostBytes)
            {
                FreeOldest();
            }

            if (timer is null)
            {
                // The timer must not keep the async locals of this thread alive.
                using AsyncFlowControl? flow = ExecutionContext.IsFlowSuppressed()
                    ? null
                    : ExecutionContext.SuppressFlow();
                timer = new Timer(static pool => ((MatPool)pool!).Trim(), this, period, period);
            }
        }
    }

    private void Trim()
    {
        try
        {
            lock (spares)
            {
                while (spares.Count > 0 && spares[0].IsStale)
                {
                    FreeOldest();
                }

                for (int i = 0; i < spares.Count; i++)
                {
                    spares[i] = spares[i] with { IsStale = true };
                }

                // A running timer would keep a plug-in loaded.
                if (spares.Count == 0)
                {
                    timer?.Dispose();
                    timer = null;
                }
            }
        }
        catch (Exception)
        {
            // Unhandled on a timer's thread, it would end the process. The next tick tries again.
        }
    }

    private void FreeOldest()
    {
        Mat oldest = spares[0].Mat;
        spares.RemoveAt(0);
        oldest.Dispose();
    }

    private readonly record struct Spare(Mat Mat, MatShape Shape, bool IsStale);
}
