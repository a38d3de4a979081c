namespace Ccl.Core.Contract;

/// <summary>A device that was asked for by name is missing or has failed. Bindings throw their public twin.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
