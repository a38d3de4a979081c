namespace Ccl.Core.Contract;

/// <summary>The caller gives the id, and the engine the rest.</summary>
internal struct DeviceFacts
{
    public const int CpuId = 0, NoId = -1;

    public int Id;
    public CclBackend Backend;
    public bool IsHardware;
}

internal struct LabelerSettings
{
    public const string VariableName = "CCL_BACKEND";

    /// <summary>One device, or <see cref="DeviceFacts.NoId"/> for the best of <see cref="Backend"/>.</summary>
    public int Device;
    public CclBackend Backend;

    /// <summary>The value of <c>CCL_BACKEND</c>. A native engine would not see what a host has set since.</summary>
    public Text BackendVariable;
    public GpuKernels Kernels;

    /// <summary>Whether another thread may help to compile the first call.</summary>
    public bool MayWarmUp;
}

/// <summary>A device did not answer, and the call goes on to the next.</summary>
internal struct FallbackNotice
{
    public int Device;
    public Text Reason;
}
