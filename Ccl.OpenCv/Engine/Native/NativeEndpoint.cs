using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using Ccl.Native;

namespace Ccl.OpenCv.Engine.Native;

/// <summary>
/// An endpoint inside the native engine. Exceptions cross as data, and are thrown again on this side.
/// </summary>
/// <remarks>A safe handle, since .NET Framework runs finalizers at exit even while other threads make calls.</remarks>
internal sealed unsafe class NativeEndpoint() : SafeHandle(IntPtr.Zero, ownsHandle: true), IEndpoint
{
    // The field keeps the function pointer valid.
    private static readonly Answerer AnswerDelegate = Answer;
    private static readonly nint AnswerPointer = Marshal.GetFunctionPointerForDelegate(AnswerDelegate);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate Ending Answerer(void* state, int verb, void* arguments);

    public override bool IsInvalid => handle == IntPtr.Zero;

    public static NativeEndpoint Open(EndpointKind kind, void* arguments)
    {
        EngineLibrary library = EngineLibrary.Loaded;
        var endpoint = new NativeEndpoint();
        var state = default(CallState);
        Ending ending;
        try
        {
        }
        finally
        {
            nint opened = 0;
            ending = library.Open(kind, arguments, &opened, AnswerPointer, Unsafe.AsPointer(ref state));
            endpoint.SetHandle(opened);
        }

        state.ThrowUnlessReturned(ending);
        return endpoint;
    }

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        var state = new CallState { Caller = caller };
        bool isHeld = false;
        Ending ending;
        try
        {
        }
        finally
        {
            // Thread.Abort waits for a finally block. Raised inside a callback, it would unwind the engine's frames.
            DangerousAddRef(ref isHeld);
            ending = EngineLibrary.Loaded.Call(handle, verb, arguments, AnswerPointer, Unsafe.AsPointer(ref state));
            DangerousRelease();
        }

        state.ThrowUnlessReturned(ending);
    }

    // At exit a graphics driver may be half gone, and the system frees everything anyway.
    protected override bool ReleaseHandle() =>
        Environment.HasShutdownStarted || EngineLibrary.Loaded.Release(handle) == Ending.Returned;

    private static Ending Answer(void* statePointer, int verb, void* arguments)
    {
        ref CallState state = ref Unsafe.AsRef<CallState>(statePointer);
        try
        {
            if (verb == Fault.Verb)
            {
                state.EngineError = Faults.Rebuild((Fault*)arguments);
            }
            else
            {
                state.Caller!.Call((Verb)verb, arguments, null);
            }

            return Ending.Returned;
        }
        catch (Exception error)
        {
            state.CallerError = error;
            if ((Thread.CurrentThread.ThreadState & ThreadState.AbortRequested) != 0 && error is ThreadAbortException)
            {
                // The thread aborted itself, as Response.End does, and the runtime would throw again as this block
                // ends.
                Thread.ResetAbort();
                state.IsAborted = true;
            }

            return Ending.CallerThrew;
        }
    }

    /// <summary>
    /// It lives on the calling thread's stack, which never moves, so the engine can hand its address back.
    /// </summary>
    private struct CallState
    {
        public IEndpoint? Caller;
        public Exception? CallerError;
        public Exception? EngineError;
        public bool IsAborted;

        public readonly void ThrowUnlessReturned(Ending ending)
        {
            if (IsAborted)
            {
                Thread.CurrentThread.Abort();
            }

            if (ending == Ending.CallerThrew)
            {
                ExceptionDispatchInfo.Capture(CallerError!).Throw();
            }

            if (ending == Ending.EngineThrew)
            {
                throw EngineError
                    ?? new InsufficientMemoryException("The engine failed, with no memory left to say why.");
            }
        }
    }
}
