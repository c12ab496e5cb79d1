namespace EdgeEstimator.Logs.Wire;

/// <summary>How a board's numbers are told apart.</summary>
/// <param name="Names">For each channel a label, or a number's place on its line from 1; or none at all.</param>
internal sealed record ChannelNames(params string[] Names)
{
    /// <summary>Whether they are the model's own labels, which count only once the board has used one.</summary>
    public bool AreOptional { get; init; }

    /// <summary>Whether they name anchors, whose ranges need not wait for each other.</summary>
    public bool AreAnchors { get; init; }
}
