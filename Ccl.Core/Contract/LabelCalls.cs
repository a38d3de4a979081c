namespace Ccl.Core.Contract;

/// <summary>A request, which the engine uses up, and its answer.</summary>
internal struct LabelCall
{
    public LabelRequest Request;

    /// <summary>The number of labels, background included.</summary>
    public int Count;

    /// <summary>The id of the device that answered.</summary>
    public int Device;
}

// The caller keeps all the memory that it gives in answer to a question where it is, until the call ends.

/// <summary>Asks for the images and OpenCV's two tables, with a row for each of <see cref="Count"/> labels.</summary>
internal unsafe struct OutputsQuestion
{
    public LabelRequest* Request;
    public int Count;
    public LabelTargets Targets;
}

/// <summary>Asks for a measure's table, in which row i is that of label i + 1.</summary>
internal unsafe struct TableQuestion
{
    public MeasureKinds Measure;
    public int Rows;
    public int RowSize;
    public void* Memory;
}

/// <summary>Asks for room for the runs of as many components as <see cref="Regions"/> counts.</summary>
internal struct RegionsQuestion
{
    public long RunCount;
    public RegionList Regions;
}

/// <summary>Asks whether to keep the component that has a provisional label.</summary>
internal struct AdmitQuestion
{
    public int Label;
    public bool IsAdmitted;
}

/// <summary>Colours a label image, three bytes to a pixel.</summary>
internal struct ColourCall
{
    public Plane Labels;
    public Plane Picture;
    public int Width;
    public int Height;
    public int MaxThreads;
}
