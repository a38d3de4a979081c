namespace Ccl.Core.Contract;

/// <summary>
/// One side of the boundary between a binding and the engine. Only plain data crosses it, so the two may be in one
/// runtime, or the engine may be a native library.
/// </summary>
internal unsafe interface IEndpoint
{
    /// <param name="verb">What to do, which also says what <paramref name="arguments"/> points at.</param>
    /// <param name="arguments">A struct that is read and written in place, and is valid only during the call.</param>
    /// <param name="caller">Answers questions, on the calling thread, until the call returns.</param>
    void Call(Verb verb, void* arguments, IEndpoint? caller);
}
