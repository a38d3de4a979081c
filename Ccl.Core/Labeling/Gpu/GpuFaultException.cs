namespace Ccl.Core.Labeling.Gpu;

internal enum GpuFault
{
    /// <summary>The request is past the device's limits. The device itself is sound.</summary>
    TooLarge,

    OutOfMemory,

    /// <summary>The driver refused a call, but the GPU was not reset.</summary>
    Refused,

    Lost,

    /// <summary>Lost because its work did not end in time.</summary>
    Hung,

    WrongAnswer,
}

/// <summary>The only exception that a GPU throws. Its message ends a sentence that starts with the device.</summary>
internal sealed class GpuFaultException(GpuFault kind, string message, Exception? cause = null)
    : Exception(message, cause)
{
    public GpuFault Kind => kind;

    public static GpuFaultException Hung(Exception? cause) => new(GpuFault.Hung, "hung, and was reset.", cause);

    public static GpuFaultException Impossible() =>
        new(GpuFault.WrongAnswer, "gave an answer that cannot be right. Updating the graphics driver may help.");
}
