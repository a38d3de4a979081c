using Ccl.Core.Contract;

namespace Ccl.Core.Runs;

/// <summary>Provides the memory that a call's answer goes to, which stays where it is until the call ends.</summary>
internal unsafe interface ILabelSink
{
    /// <summary>
    /// Called when the inputs have been read for the last time and the device can no longer fail.
    /// That lets an output be the input, and lets another back end start over after a fault.
    /// Before <see cref="Admits"/> is asked there is an earlier call, for provisional labels and no images.
    /// </summary>
    /// <param name="request">The call being answered.</param>
    /// <param name="count">The number of labels, background included.</param>
    LabelTargets Open(in LabelRequest request, int count);

    /// <summary>Room for a measure's rows, of which row i is that of label i + 1. Null if it is not wanted.</summary>
    void* OpenTable(MeasureKinds measure, int rows, int rowSize) => null;

    /// <summary>Room for each component's runs, if the request wants regions.</summary>
    RegionList OpenRegions(int count, long runCount) => throw new NotSupportedException("This sink takes no regions.");

    /// <summary>Whether to keep the component that has this provisional label.</summary>
    bool Admits(int label) => true;

    /// <summary>Hears that a device did not answer, and why.</summary>
    void NoteFallback(int device, string reason)
    {
    }
}
