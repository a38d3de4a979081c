namespace Ccl.Core.Runtime;

internal static class Disposal
{
    /// <summary>Only a labeler can be disposed while a call is on its way in, so the error names that.</summary>
    public static void ThrowIf(bool isDisposed)
    {
        if (isDisposed)
        {
            Throw();
        }
    }

    private static void Throw() => throw new ObjectDisposedException("Ccl.OpenCv.ComponentLabeler");
}
