namespace EdgeEstimator.Adaptive;

/// <summary>
/// What is known beforehand about a target and its sensor. Everything may be left as it is. Noises are standard
/// deviations in the unit of the readings, and 0 leaves one to the estimator.
/// </summary>
public sealed class AdaptiveSettings
{
    /// <summary>Within these bounds no weight or variance can underflow to a zero that is then divided by.</summary>
    internal const double Smallest = 1e-30;
    internal const double WidestGate = 1e6;

    /// <summary>The sensor's noise at its quietest. More is learnt from the readings.</summary>
    public double SensorNoise { get; set; }

    /// <summary>
    /// The part of the sensor's error that wanders. It needs <see cref="SensorNoise"/> and <see cref="DriftSeconds"/>.
    /// </summary>
    public double Drift { get; set; }

    /// <summary>The further error of a burst, as when an echo takes a detour. It needs the same two.</summary>
    public double BurstDrift { get; set; }

    /// <summary>For how long those errors last.</summary>
    public double DriftSeconds { get; set; }

    /// <summary>
    /// An error that wanders too slowly to be told from motion. It is added to the position's standard deviation.
    /// </summary>
    public double SlowDrift { get; set; }

    /// <summary>How far the position creeps in a second at rest.</summary>
    public double RestNoise { get; set; }

    /// <summary>How much the velocity changes in a second of steady motion.</summary>
    public double SteadyNoise { get; set; }

    /// <summary>How much the velocity changes in a second of sudden motion.</summary>
    public double SuddenNoise { get; set; }

    /// <summary>
    /// How long a rest usually lasts. Steady motion is taken to last a third as long, and sudden motion a tenth.
    /// </summary>
    public double RestSeconds { get; set; }

    /// <summary>How many standard deviations a reading may lie from the nearest prediction.</summary>
    public double Gate { get; set; } = 5;

    /// <summary>How many readings must agree on a jump before it is followed.</summary>
    public int JumpReadings { get; set; } = 6;

    /// <summary>False if a leap to zero is a jump like any other, and no sign of a dead sensor.</summary>
    public bool FailsToZero { get; set; } = true;

    /// <summary>False for a sensor that may repeat itself for ever, such as an encoder.</summary>
    public bool DetectsStuck { get; set; } = true;

    /// <summary>The span after which readings wrap, or 0.</summary>
    public double Turn { get; set; }

    /// <summary>Where a turn begins.</summary>
    public double TurnStart { get; set; }

    internal void Check()
    {
        double[] sizes =
        {
            SensorNoise,
            Drift,
            BurstDrift,
            DriftSeconds,
            SlowDrift,
            RestNoise,
            SteadyNoise,
            SuddenNoise,
            RestSeconds,
            Turn,
        };
        for (int i = 0; i < sizes.Length; i++)
        {
            Arguments.Require(
                sizes[i] == 0 || (ReadingScreen.IsSane(sizes[i]) && Smallest <= sizes[i]),
                "Noises, times and the turn must be 0, or from 1e-30 to 1e30."
            );
        }

        Arguments.Require(
            Drift + BurstDrift == 0 || (SensorNoise != 0 && DriftSeconds != 0),
            "A drift needs SensorNoise and DriftSeconds."
        );
        Arguments.Require(-Gate <= -2 && Gate <= WidestGate, "The gate must be from 2 to 1e6.");
        Arguments.Require(
            JumpReadings >= 1 && ReadingScreen.IsSane(TurnStart),
            "JumpReadings must be at least 1, and TurnStart finite."
        );
    }
}
