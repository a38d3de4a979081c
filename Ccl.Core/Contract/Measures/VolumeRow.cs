namespace Ccl.Core.Contract;

/// <summary>All that is known of one component of a volume. The far sides of its box are exclusive.</summary>
internal struct VolumeRow
{
    public int Left, Top, Front;
    public int Right, Bottom, Back;
    public int Volume;
    public int Value;
    public long SumX, SumY, SumZ;
}
