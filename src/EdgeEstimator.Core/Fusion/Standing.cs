namespace EdgeEstimator.Fusion;

/// <summary>What the other sensors make of one sensor's track.</summary>
internal enum Standing
{
    Trusted,

    /// <summary>It has leapt, and no other sensor has borne that out or denied it.</summary>
    Doubted,

    /// <summary>It has leapt while another sensor saw nothing of the kind.</summary>
    Overruled,
}
