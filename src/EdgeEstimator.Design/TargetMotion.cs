namespace EdgeEstimator.Design;

/// <summary>How a simulated target moves.</summary>
public enum TargetMotion
{
    /// <summary>As the model says, noise and all.</summary>
    Modelled,

    /// <summary>Smoothly to and fro.</summary>
    Sweep,

    /// <summary>It rests, glides to another place, and rests again, as a hand does.</summary>
    Moves,

    /// <summary>It rests, and is suddenly at another place, as when something enters a beam.</summary>
    Steps,

    /// <summary>It rests, and then mostly glides and sometimes steps.</summary>
    Mixed,

    /// <summary>It stays where it is.</summary>
    Rest,
}
