namespace Wrsn.Actors.Model;

/// <summary>A run that could not finish, such as one in which a protocol's handler threw.</summary>
public sealed class RunException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The device that failed and when, if it was one in this process.</summary>
    internal (DeviceId Device, Time At)? Culprit { get; init; }
}
