namespace Ccl.OpenCv.Tests.Support;

/// <summary>Keeps writing 0, 1 and 2 at random places of a continuous Mat, until it is disposed.</summary>
internal sealed unsafe class Camera : IDisposable
{
    private readonly Thread thread;
    private volatile bool isStopped;

    public Camera(Mat image)
    {
        (nint pixels, int size, long count) = (image.Data, image.ElemSize(), image.Total());
        thread = new Thread(() =>
        {
            for (uint bits = 1; !isStopped; bits = (bits * 1664525) + 1013904223)
            {
                ((byte*)pixels)[(bits >> 8) % count * size] = (byte)((bits >> 20) % 3);
            }
        });
        thread.Start();
    }

    public void Dispose()
    {
        isStopped = true;
        thread.Join();
    }
}
