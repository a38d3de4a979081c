using Ccl.Core.Contract;

namespace Ccl.Native;

/// <summary>An exception as plain data. The netstandard2.0 binding compiles this file too.</summary>
internal unsafe struct Fault
{
    /// <summary>
    /// The verb by which the engine hands a fault to its caller. The engine's own are never negative.
    /// </summary>
    public const int Verb = -1;

    /// <summary>The full name of a type that the caller can make.</summary>
    public Text Type;

    /// <summary>Without what the type itself appends about <see cref="Subject"/> and <see cref="Value"/>.</summary>
    public Text Message;

    /// <summary>The name of the parameter, or of the disposed object.</summary>
    public Text Subject;

    /// <summary>The argument that was out of range.</summary>
    public Text Value;
    public Fault* Cause;
}

/// <summary>How a call into the native engine ended.</summary>
internal enum Ending
{
    Returned,

    /// <summary>The engine threw, and has handed over a <see cref="Fault"/> if it could.</summary>
    EngineThrew,

    /// <summary>The caller threw in answer to a question, and holds that exception.</summary>
    CallerThrew,
}
