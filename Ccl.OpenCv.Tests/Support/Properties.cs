using CsCheck;

namespace Ccl.OpenCv.Tests.Support;

internal static class Properties
{
    /// <summary>
    /// CsCheck's own seed fixes only the first sample. This fixes each, so that every run tests the same inputs.
    /// </summary>
    public static void Seeded<T>(this Gen<T> generator, int count, Action<T> check)
    {
        for (uint sample = 1; sample <= RunLength.Share(count); sample++)
        {
            generator.Sample(check, seed: new PCG(sample, sample * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }
}
