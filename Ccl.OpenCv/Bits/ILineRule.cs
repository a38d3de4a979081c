namespace Ccl.OpenCv.Bits;

/// <summary>What a line is and how lines touch, as a type, so that each loop is compiled for one case.</summary>
internal interface ILineRule
{
    static abstract bool Diagonals { get; }

    static abstract bool Pairs { get; }
}

internal readonly struct FourRule : ILineRule
{
    public static bool Diagonals => false;

    public static bool Pairs => false;
}

internal readonly struct EightRule : ILineRule
{
    public static bool Diagonals => true;

    public static bool Pairs => false;
}

/// <summary>Under 8-connectivity a run of two ORed rows is connected, and such runs come in OpenCV's block order.</summary>
internal readonly struct PairRule : ILineRule
{
    public static bool Diagonals => true;

    public static bool Pairs => true;
}
