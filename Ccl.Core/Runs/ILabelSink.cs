using Ccl.Core.Contract;

namespace Ccl.Core.Runs;

/// <summary>Provides the memory that a call's answer goes to.</summary>
internal interface ILabelSink
{
    /// <summary>
    /// Called when the inputs have been read for the last time and the device can no longer fail.
    /// That lets an output be the input, and lets another back end start over after a fault.
    /// Before <see cref="Admits"/> is asked there is an earlier call, for a draft with no images.
    /// </summary>
    /// <param name="request">The call being answered.</param>
    /// <param name="count">The number of labels, background included.</param>
    LabelTargets Open(in LabelRequest request, int count);

    /// <summary>Whether to keep the component that has this label in the draft.</summary>
    bool Admits(int label) => true;
}
