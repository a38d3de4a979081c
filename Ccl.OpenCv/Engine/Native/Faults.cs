using Ccl.Core.Contract;
using Ccl.Native;

namespace Ccl.OpenCv.Engine.Native;

/// <summary>Makes the exception that the engine would have thrown, had it run in this runtime.</summary>
internal static unsafe class Faults
{
    public static Exception Rebuild(Fault* fault)
    {
        Exception? cause = fault->Cause == null ? null : Rebuild(fault->Cause);
        string name = fault->Type.ToString(), message = fault->Message.ToString();
        string? subject = OrNull(fault->Subject);
        Type? type = Type.GetType(name);
        return type == typeof(DeviceException) ? new DeviceException(message, cause)
            : type == typeof(ArgumentException) ? new ArgumentException(message, subject, cause)
            : type == typeof(ArgumentNullException) ? new ArgumentNullException(subject, message)
            : type == typeof(ArgumentOutOfRangeException)
                ? new ArgumentOutOfRangeException(subject, OrNull(fault->Value), message)
            : type == typeof(ObjectDisposedException) ? new ObjectDisposedException(subject, message)
            : type?.GetConstructor([typeof(string), typeof(Exception)])?.Invoke([message, cause]) as Exception
                ?? new InvalidOperationException($"{name}: {message}", cause);
    }

    private static string? OrNull(Text text) => text.ToString() is { Length: > 0 } characters ? characters : null;
}
