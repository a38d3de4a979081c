namespace Ccl.Core.Labeling.Gpu;

internal enum GpuFault
{
    /// <summary>The request is past the device's limits. The device itself is sound.</summary>
    TooLarge,

    OutOfMemory,

    /// <summary>The device was lost, or its driver refused a call.</summary>
    Lost,

    WrongAnswer,
}

/// <summary>The only exception that a GPU throws. The message continues a sentence that starts with the device's name.</summary>
internal sealed class GpuFaultException(GpuFault kind, string message, Exception? cause = null) : Exception(message, cause)
{
    public GpuFault Kind => kind;

    public static GpuFaultException Impossible() =>
        new(GpuFault.WrongAnswer, "gave an answer that cannot be right. Updating the graphics driver may help.");
}
