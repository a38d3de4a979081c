namespace Ccl.OpenCv.Tests;

/// <summary>Each release of OpenCvSharp keeps its pin on a managed array in another place.</summary>
public sealed unsafe class PinningTests
{
    [Test]
    public void AManagedArrayStaysInPlace([Values] bool isDisposedDuringCall)
    {
        // Garbage before the array gives the collector a reason to move it.
        GC.KeepAlive(new byte[50_000]);
        byte[] array = new byte[64 * 64];
        array[0] = 1;
        using var mat = Mat.FromPixelData(64, 64, MatType.CV_8UC1, array);
        nint pixels = mat.Data, during = 0;
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        using LabelResult result = labeler.Label(mat, new LabelOptions
        {
            Where = _ =>
            {
                if (isDisposedDuringCall)
                {
                    mat.Dispose();
                }

                during = AddressAfterCollection(array);
                return true;
            },
        });
        Assert.That(during, Is.EqualTo(pixels));
        if (!isDisposedDuringCall)
        {
            Assert.That(AddressAfterCollection(array), Is.EqualTo(pixels), "The Mat's own pin was lost.");
        }
    }

    private static nint AddressAfterCollection(byte[] array)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        fixed (byte* first = array)
        {
            return (nint)first;
        }
    }
}
