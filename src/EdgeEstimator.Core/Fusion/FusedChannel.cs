using EdgeEstimator.Adaptive;

namespace EdgeEstimator.Fusion;

/// <summary>
/// What is known of any sensor that is fused. Times are in seconds, and sizes in the unit of the estimate.
/// </summary>
public abstract class FusedChannel
{
    internal FusedChannel() { }

    /// <summary>Which readings are usable, as the sensor gives them.</summary>
    public ReadingScreen Screen { get; set; } = new ReadingScreen();

    /// <summary>What each reading is multiplied by, to put its sign and unit right.</summary>
    public double Factor { get; set; } = 1;

    /// <summary>What the sensor then reads beyond the truth, gravity included. NaN leaves it to be learnt.</summary>
    public double Bias { get; set; } = double.NaN;

    /// <summary>How old a reading is when it arrives.</summary>
    public double Delay { get; set; }

    /// <summary>The usual time between its readings; 0 for one in every sample. A slower pace is learnt.</summary>
    public double Period { get; set; }

    internal static bool IsSize(double value) =>
        value == 0 || (ReadingScreen.IsSane(value) && AdaptiveSettings.Smallest <= value);

    internal double PeriodWithin(double samplePeriod) => Period == 0 ? samplePeriod : Period;

    internal virtual void Check(double samplePeriod)
    {
        Arguments.Require(IsSize(Factor < 0 ? -Factor : Factor) && Factor != 0, "A factor must be finite and not 0.");
        Arguments.Require(double.IsNaN(Bias) || ReadingScreen.IsSane(Bias), "A bias must be finite, or NaN.");
        Arguments.Require(
            IsSize(Delay) && Delay <= Reckoner.LongestDelay * samplePeriod,
            "A delay must be from 0 to 250 periods."
        );
        Arguments.Require(
            Period == 0 || (1e-6 <= Period && Period <= 1e9),
            "A sensor's period must be 0, or from 1e-6 to 1e9."
        );
    }
}
