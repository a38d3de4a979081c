using Ccl.Core.Contract;

namespace Ccl.Native;

internal static unsafe class Layout
{
    /// <summary>
    /// Sums up how this runtime lays out the request. Its nullable fields leave a runtime free to reorder it, which the
    /// other side would not survive.
    /// </summary>
    public static long Fingerprint()
    {
        LabelRequest request = default;
        byte* start = (byte*)&request;
        return ((long)sizeof(LabelCall) << 48) + (((byte*)&request.Width - start) << 32)
            + (((byte*)&request.Background - start) << 16) + ((byte*)&request.Selection - start);
    }
}
