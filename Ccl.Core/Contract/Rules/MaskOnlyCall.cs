namespace Ccl.Core.Contract;

/// <summary>Stage 1 alone. The engine uses up the request, and reads all its inputs before it writes.</summary>
internal struct MaskOnlyCall
{
    public LabelRequest Request;

    /// <summary>Receives 0 and 255. A volume's slices lie one under another.</summary>
    public Plane Mask;

    /// <summary>If present, receives the same as 64-bit words.</summary>
    public Plane Bits;
}
