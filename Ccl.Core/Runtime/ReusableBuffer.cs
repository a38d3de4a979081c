namespace Ccl.Core.Runtime;

/// <summary>Memory that grows on demand and is kept from call to call.</summary>
internal abstract class ReusableBuffer
{
    public long CapacityBytes { get; protected set; }

    /// <summary>The most that was asked for since the owner last reset it.</summary>
    public long PeakBytes { get; set; }

    public abstract void Release();
}
