using System;

namespace EdgeEstimator;

/// <summary>A model, log or setting is wrong. The message names the place, the cause and the fix.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the exception with a message for the user.</summary>
    public InputException(string message)
        : base(message) { }
}
