using System.Reflection;
using System.Runtime.InteropServices;
using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

/// <summary>
/// Finds the managed array under a Mat, so that a call can pin it. OpenCvSharp's own pin cannot be shared: its count
/// starts at nought, so disposing any one sharer unpins the array under them all.
/// </summary>
internal static class ManagedPixels
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    // Since 4.10 the handle is in an object of its own. Before, it was the Mat's.
    private static readonly FieldInfo? Pin = typeof(Mat).GetField("pinLifetime", Hidden);
    private static readonly FieldInfo? PinHandle =
        Type.GetType("OpenCvSharp.Mat+ArrayPinningLifetime, OpenCvSharp")?.GetField("handle", Hidden);

    private static readonly PropertyInfo? OldHandle =
        Pin is null ? typeof(Mat).GetProperty("DataHandle", Hidden) : null;

    public static Array? Under(Mat mat)
    {
        object? handle = Pin?.GetValue(mat) is { } pin ? PinHandle?.GetValue(pin) : OldHandle?.GetValue(mat);
        return handle is GCHandle { IsAllocated: true } pinned ? pinned.Target as Array : null;
    }

    /// <summary>Makes a copy of a Mat leave the original's pin alone when it is disposed.</summary>
    public static Mat Detach(Mat copy)
    {
        Pin?.SetValue(copy, null);
        return copy;
    }
}
