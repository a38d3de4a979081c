namespace Ccl.Core.Contract;

/// <summary>What one pixel holds. <paramref name="Depth"/> is OpenCV's number for the type of a channel.</summary>
internal readonly record struct PixelFormat(int Depth, int Channels)
{
    public const int Byte = 0, UInt16 = 2, Int16 = 3, Single = 5;

    private static readonly string[] DepthNames = ["8U", "8S", "16U", "16S", "32S", "32F", "64F", "16F"];

    /// <summary>In bytes, for the depths that a rule takes.</summary>
    public int PixelSize => Channels * Depth switch { Byte => sizeof(byte), UInt16 or Int16 => sizeof(ushort), _ => sizeof(float) };

    public override string ToString() => $"CV_{DepthNames.ElementAtOrDefault(Depth) ?? "?"}C{Channels}";
}
