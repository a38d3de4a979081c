namespace Ccl.Core.Runs;

/// <summary>What a line is and how lines touch, as a type, so that each loop is compiled for one case.</summary>
internal interface ILineRule
{
    static abstract bool Diagonals { get; }

    static abstract bool Pairs { get; }

    /// <summary>How many rows a line has.</summary>
    static abstract int Rows { get; }
}

internal readonly struct FourRule : ILineRule
{
    public static bool Diagonals => false;

    public static bool Pairs => false;

    public static int Rows => 1;
}

internal readonly struct EightRule : ILineRule
{
    public static bool Diagonals => true;

    public static bool Pairs => false;

    public static int Rows => 1;
}

/// <summary>
/// Under 8-connectivity a run of two ORed rows is connected, and such runs come in OpenCV's block order.
/// </summary>
internal readonly struct PairRule : ILineRule
{
    public static bool Diagonals => true;

    public static bool Pairs => true;

    public static int Rows => 2;
}
