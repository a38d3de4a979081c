#if CCL_OPENCV5
namespace Ccl.OpenCv.Benchmarks.Inputs;

/// <summary>Takes the place of OpenCvSharp's, whose Fill ends the process in 5.0.0.20260703.</summary>
internal sealed class RNG
{
    public RNG(ulong seed) => Cv2.SetTheRNG(seed);

    public void Fill(Mat image, DistributionType distribution, Scalar first, Scalar second)
    {
        if (distribution == DistributionType.Uniform)
        {
            Cv2.Randu(image, first, second);
        }
        else
        {
            Cv2.Randn(image, first, second);
        }
    }
}
#endif
