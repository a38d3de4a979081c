namespace Ccl.Core.Objects.Splitting;

/// <summary>
/// A pixel at which the flood comes from several sides: the only kind at which pieces can first meet.
/// </summary>
internal unsafe struct Saddle
{
    public long Height;
    public long Place;
    public int Component;

    /// <summary>
    /// A bit for each neighbour that is visited before it, of the 3x3 pixels round it in raster order.
    /// </summary>
    public int Visited;

    /// <summary>From a pixel to the neighbour that a bit stands for.</summary>
    public static nint Offset(int bit, nint pitch) => (((bit / 3) - 1) * pitch) + (bit % 3) - 1;

    public readonly struct HighestFirst : ISortKey<Saddle>
    {
        public ulong Of(Saddle* item) => ~(ulong)item->Height;
    }
}
