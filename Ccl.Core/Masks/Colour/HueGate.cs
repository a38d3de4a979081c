namespace Ccl.Core.Masks.Colour;

/// <summary>The least saturation and value at which any test cares for a pixel's hue. The default admits all.</summary>
internal readonly record struct HueGate(int Saturation, int Value)
{
    public static HueGate Narrowest { get; } = new(byte.MaxValue, byte.MaxValue);

    /// <summary>A byte for each range of sixteen values: no pixel with a smaller spread is admitted.</summary>
    public (ulong Dark, ulong Light) LeastSpreads { get; } =
        (Tabulate(Saturation, Value, 0), Tabulate(Saturation, Value, 128));

    public HueGate Or(HueGate other) => new(Math.Min(Saturation, other.Saturation), Math.Min(Value, other.Value));

    private static ulong Tabulate(int saturation, int value, int first)
    {
        ulong spreads = 0;
        for (int i = 0; i < sizeof(ulong); i++, first += 16)
        {
            int least = first + 15 < value ? byte.MaxValue : Math.Max(first, value) * Math.Max(saturation - 1, 0) / 255;
            spreads |= (ulong)Math.Max(least, Math.Sign(saturation)) << (8 * i);
        }

        return spreads;
    }
}
