namespace Ccl.OpenCv.Model;

/// <summary>Provides the memory that a call's answer goes to.</summary>
internal interface ILabelSink
{
    /// <summary>
    /// Called once, when the inputs have been read for the last time and the device can no longer fail.
    /// That lets an output be the input, and lets another back end start over after a fault.
    /// </summary>
    /// <param name="request">The call being answered.</param>
    /// <param name="count">The number of labels, background included.</param>
    LabelTargets Open(in LabelRequest request, int count);
}
