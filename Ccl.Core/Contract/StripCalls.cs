namespace Ccl.Core.Contract;

internal struct StripSettings
{
    public long MinArea;
    public long MaxArea;
}

/// <summary>A component that has ended. Rows count from the top of the first strip.</summary>
internal readonly record struct StripRow(
    int Left, int Width, long Top, long Height, long Area, double CentroidX, double CentroidY);

internal unsafe struct StripRows
{
    public StripRow* Rows;
    public int Count;
}
