namespace EdgeEstimator.Sensors;

/// <summary>A driver that asks the chip what it is, and may not take it.</summary>
internal interface IChecksId
{
    /// <summary>Why the chip that last answered was not taken; null unless one was refused.</summary>
    string? Refusal { get; }
}
