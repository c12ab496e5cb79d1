namespace EdgeEstimator.Fusion;

/// <summary>
/// The readings of a gyro, a wheel or an accelerometer: the latest, and how far it can be trusted by now.
/// </summary>
internal sealed class Aid
{
    /// <summary>Up to this many of its periods, a gap is bridged by a straight line.</summary>
    private const double LongestBridge = 4.5;

    /// <summary>
    /// A lone reading that stands twenty usual changes apart from both its neighbours is a glitch on the wires.
    /// </summary>
    private const double GlitchSquared = 400;

    private const double Forgetting = 1.0 / 64;

    /// <summary>
    /// A bias that is not stated may be this many times the noise, and one that is may be off by this share.
    /// </summary>
    private const double UnknownBias = 100;
    private const double BiasShare = 0.02;
    private const double UsualBiasDrift = 0.01;

    /// <summary>The latest reading, less <see cref="Bias"/>, and the seconds since it came.</summary>
    public double Value,
        Age;

    /// <summary>The stated bias, or a first guess at it.</summary>
    public double Bias;

    /// <summary>What the last reading showed the integral so far to lack, and the variance of that.</summary>
    public double Correction,
        CorrectionVariance;

    public readonly double Period,
        Delay,
        Variance,
        BiasVariance,
        BiasDriftVariance;

    private readonly ReadingScreen _screen;
    private readonly double _factor,
        _statedBias;

    /// <summary>1 for an acceleration, which counts as zero once it is lost, and 0 for a rate, which is held.</summary>
    private readonly double _forgets;
    private double _before,
        _usualChange;

    /// <param name="channel">The sensor.</param>
    /// <param name="samplePeriod">The model's period.</param>
    /// <param name="holdsGravity">Whether the first reading is a better guess at an unknown bias than zero is.</param>
    public Aid(AidChannel channel, double samplePeriod, bool holdsGravity)
    {
        bool isStated = !double.IsNaN(channel.Bias);
        double error =
            channel.BiasError != 0 ? channel.BiasError
            : isStated ? channel.Noise + (BiasShare * Maths.PortableMath.Abs(channel.Bias))
            : UnknownBias * channel.Noise;
        double drift = channel.BiasDrift != 0 ? channel.BiasDrift : UsualBiasDrift * channel.Noise;
        _forgets = holdsGravity ? 1 : 0;
        _screen = channel.Screen;
        _factor = channel.Factor;
        _statedBias = isStated || holdsGravity ? channel.Bias : 0;
        Period = channel.PeriodWithin(samplePeriod);
        Delay = channel.Delay;
        Variance = channel.Noise * channel.Noise;
        BiasVariance = error * error;
        BiasDriftVariance = drift * drift;
    }

    public bool HasRead { get; private set; }

    public bool IsLost => !HasRead || LongestBridge * Period < Age;

    /// <summary>
    /// The variance that a second adds to the integral of the readings. Once the aid is lost, its last
    /// trend may have gone on.
    /// </summary>
    public double Doubt =>
        (Variance * Period)
        + (IsLost ? Age * ((_usualChange * Age * Age / (Period * Period)) + (2 * Value * Value * _forgets)) : 0);

    /// <summary>
    /// The variance of the present value. A reading is the mean over a period, and so lies half a change ahead.
    /// </summary>
    public double PresentVariance => (Doubt / Period) + (0.25 * (Value - _before) * (Value - _before));

    public void Reset()
    {
        HasRead = false;
        Bias = double.IsNaN(_statedBias) ? 0 : _statedBias;
        Value = Age = Correction = CorrectionVariance = _before = 0;
        _usualChange = 2 * Variance;
    }

    public void Wait(double seconds) => Age += seconds;

    public SampleStatus Take(double reading)
    {
        Correction = CorrectionVariance = 0;
        if (!_screen.Accepts(reading) || !ReadingScreen.IsSane(reading * _factor))
        {
            // With no next reading to judge it by, a wild one must not be held through the gap.
            if (!IsLost && Period < 2 * Age && IsGlitch(Value - _before, 0))
            {
                TakeBack();
            }

            return SampleStatus.Missing;
        }

        Bias = !HasRead && double.IsNaN(_statedBias) ? reading * _factor : Bias;
        double value = (reading * _factor) - Bias;
        if (IsLost)
        {
            Value = value;
        }
        else
        {
            Mend(value);
        }

        _before = Value;
        Value = value;
        Age = 0;
        HasRead = true;
        return SampleStatus.Ok;
    }

    private bool IsGlitch(double change, double across) =>
        GlitchSquared * (_usualChange + (across * across)) < change * change;

    private void TakeBack()
    {
        Correction = (_before - Value) * Age;
        Value = _before;
    }

    private void Mend(double next)
    {
        double change = next - Value,
            across = next - _before;
        if (IsGlitch(change, across))
        {
            TakeBack();
            return;
        }

        if (1.5 * Period < Age)
        {
            Correction = 0.5 * change * (Age - Period);
            CorrectionVariance = Correction * Correction * (1.0 / 3);
        }

        // The change before this one is learnt from, now that it is known to be no glitch.
        double settled = Value - _before;
        _usualChange += ((settled * settled) + Variance - _usualChange) * Forgetting;
    }
}
