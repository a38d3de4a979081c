using Ccl.Core.Contract;

namespace Ccl.Native;

/// <summary>
/// The binding, as the native engine sees it: a function, and the state of one call to pass back to it.
/// </summary>
internal sealed unsafe class HostEndpoint(nint answer, void* state) : IEndpoint
{
    public static Ending Report(Exception error, nint answer, void* state)
    {
        if (error is CallerThrewException)
        {
            return Ending.CallerThrew;
        }

        try
        {
            Fault fault;
            Describe(error, &fault, &fault, answer, state);
        }
        catch (OutOfMemoryException)
        {
            // The binding takes a failure with no description for a lack of memory.
        }

        return Ending.EngineThrew;
    }

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        if (Ask(answer, state, (int)verb, arguments) != Ending.Returned)
        {
            throw new CallerThrewException();
        }
    }

    private static Ending Ask(nint answer, void* state, int verb, void* arguments) =>
        ((delegate* unmanaged<void*, int, void*, Ending>)answer)(state, verb, arguments);

    // Each level pins one exception's strings, and the innermost hands over the whole chain.
    private static void Describe(Exception error, Fault* fault, Fault* outermost, nint answer, void* state)
    {
        (string? subject, string? value, string suffix) = error switch
        {
            ArgumentOutOfRangeException range => (range.ParamName, range.ActualValue?.ToString(),
                new ArgumentOutOfRangeException(range.ParamName, range.ActualValue, "").Message),
            ArgumentException argument =>
                (argument.ParamName, null, new ArgumentException("", argument.ParamName).Message),
            ObjectDisposedException disposed =>
                (disposed.ObjectName, null, new ObjectDisposedException(disposed.ObjectName, "").Message),
            _ => (null, null, ""),
        };
        string type = NameOf(error.GetType()), message = error.Message;
        fixed (char* typeText = type, messageText = message, subjectText = subject, valueText = value)
        {
            Fault cause;
            int length = message.Length - (message.EndsWith(suffix, StringComparison.Ordinal) ? suffix.Length : 0);
            *fault = new Fault
            {
                Type = new Text(typeText, type.Length),
                Message = new Text(messageText, length),
                Subject = new Text(subjectText, subject?.Length ?? 0),
                Value = new Text(valueText, value?.Length ?? 0),
                Cause = error.InnerException is null ? null : &cause,
            };
            if (error.InnerException is null)
            {
                Ask(answer, state, Fault.Verb, outermost);
            }
            else
            {
                Describe(error.InnerException, &cause, outermost, answer, state);
            }
        }
    }

    /// <summary>The nearest type that the binding has too.</summary>
    private static string NameOf(Type type) =>
        type == typeof(DeviceException) || (type.IsPublic && type.Assembly == typeof(Exception).Assembly)
            ? type.FullName!
            : NameOf(type.BaseType!);

    /// <summary>Unwinds the engine, while the binding holds the exception that it stands for.</summary>
    private sealed class CallerThrewException : Exception;
}
