namespace Ccl.Core.Contract;

/// <summary>A string that is lent across the boundary.</summary>
internal readonly unsafe struct Text(char* characters, int length)
{
    public override string ToString() => new(characters, 0, length);
}
