namespace Ccl.Core.Masks.Morphology;

/// <summary>The result of an earlier pass, or the source, read <paramref name="Offset"/> bits further on.</summary>
internal readonly record struct Tap(int Pass, long Offset)
{
    /// <summary>In place of a pass's index: the image that is being dilated.</summary>
    public const int Source = -1;

    /// <summary>The first word that is read, from the one that is written.</summary>
    public nint FirstWord => (nint)(Offset >> 6);

    public nint LastWord => (nint)((Offset + 63) >> 6);
}

/// <summary>One loop over a band of words, which ORs some taps.</summary>
internal struct Pass
{
    public const int MaxTaps = 16;

    public int FirstTap;
    public int TapCount;

    /// <summary>Where later passes begin to read this one, in words from the band's start.</summary>
    public nint Start;

    /// <summary>Where they stop, in words from the band's end.</summary>
    public nint End;

    public int LastReader;

    /// <summary>Which scratch buffer holds the result.</summary>
    public int Slot;
}
