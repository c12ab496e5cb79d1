using EdgeEstimator.Maths;

namespace EdgeEstimator.Fusion;

/// <summary>The readings of a gyro, a wheel or an accelerometer, and what they alone show of its health.</summary>
internal sealed class Aid
{
    /// <summary>Up to this many of its periods, a gap is bridged by a straight line.</summary>
    private const double LongestBridge = 4.5;

    /// <summary>A reading has leapt if it lies twenty times as far off the line of the last two as is usual.</summary>
    private const double LeapSquared = 400;

    /// <summary>
    /// A reading is absurd if it changes by a hundred times its size, and by 10,000 times what the position sensor
    /// can resolve. So many in a row are passed over, and then they count as a leap.
    /// </summary>
    private const double AbsurdSquared = 1e4;
    private const int MostAbsurd = 16;

    /// <summary>Real aids stray by about twice their roughness, since what shakes them also turns them askew.</summary>
    private const double StraySquared = 4;
    private const int Memory = 64;

    /// <summary>
    /// A bias that is not stated may be this many times the noise, and one that is may be off by this share.
    /// </summary>
    private const double UnknownBias = 100;
    private const double BiasShare = 0.02;
    private const double UsualBiasDrift = 0.01;

    public readonly Rhythm Rhythm;

    /// <summary>
    /// The latest reading less the stated bias, the variance of its error, and how much it had changed.
    /// </summary>
    public double Value,
        Variance,
        Change;

    /// <summary>What the last reading showed the integral so far to lack.</summary>
    public double Correction;

    /// <summary>The size of the last leap, and the seconds since it.</summary>
    public double Leap,
        SinceLeap;

    /// <summary>Whether the last step ended a wait that is too long to bridge, or still lies in one.</summary>
    public bool IsLost;

    public readonly double Bias,
        Delay;
    public readonly bool StatesBias,
        IsUsed;

    private readonly ReadingScreen _screen;
    private readonly double _factor,
        _noise,
        _biasError,
        _biasDrift;
    private double _roughness;
    private int _learnt,
        _absurd;
    private bool _hasLeapt;

    public Aid(AidChannel channel, double samplePeriod)
    {
        Rhythm = new Rhythm(channel.PeriodWithin(samplePeriod));
        StatesBias = !double.IsNaN(channel.Bias);
        Bias = StatesBias ? channel.Bias : 0;
        Delay = channel.Delay;
        _screen = channel.Screen;
        IsUsed = _screen.Minimum <= _screen.Maximum;
        _factor = channel.Factor;
        _noise = channel.Noise * channel.Noise;
        _biasDrift = channel.BiasDrift * channel.BiasDrift;
        _biasError =
            channel.BiasError != 0 ? channel.BiasError
            : StatesBias ? channel.Noise + (BiasShare * PortableMath.Abs(Bias))
            : UnknownBias * channel.Noise;
    }

    /// <summary>The variance of the bias at the start; 0 if the model gives no hint of it.</summary>
    public double BiasVariance => _biasError * _biasError;

    /// <summary>The variance that a second adds to the bias.</summary>
    public double BiasDrift => _biasDrift != 0 ? _biasDrift : UsualBiasDrift * UsualBiasDrift * Variance;

    /// <summary>
    /// The variance that a second adds to the integral. While a reading is overdue, its trend may go on.
    /// </summary>
    public double Doubt
    {
        get
        {
            double late = (Rhythm.Age / Rhythm.Period) - 1;
            return Rhythm.Period * (Variance + (late < 0.5 || IsLost ? 0 : late * late * Change * Change));
        }
    }

    public void Reset()
    {
        Rhythm.Reset();
        Value = Change = Correction = Leap = _roughness = _learnt = _absurd = 0;
        Variance = _noise;
        SinceLeap = double.MaxValue;
        _hasLeapt = false;
        IsLost = true;
    }

    /// <param name="seconds">The time since the last sample.</param>
    /// <param name="reading">The reading, or NaN.</param>
    /// <param name="grain">
    /// The square of a value that the position sensor would just notice; 0 if not known yet.
    /// </param>
    public SampleStatus Take(double seconds, double reading, double grain)
    {
        double waited = Rhythm.Age += seconds;
        IsLost = LongestBridge * Rhythm.Period < waited;
        SinceLeap += SinceLeap < Follower.LongAgo ? seconds : 0;
        Correction = 0;
        if (!_screen.Accepts(reading) || !ReadingScreen.IsSane(reading *= _factor))
        {
            return SampleStatus.Missing;
        }

        double change = reading - Bias - Value;
        if (
            grain != 0
            && AbsurdSquared * ((Value * Value) + Variance + (AbsurdSquared * grain)) < change * change
            && _absurd++ < MostAbsurd
        )
        {
            return SampleStatus.Rejected;
        }

        _absurd = 0;
        Value = reading - Bias;
        if (IsLost)
        {
            waited = Change = 0;
        }

        if (_hasLeapt && 16 * (change + Leap) * (change + Leap) < Leap * Leap)
        {
            // A lone leap that the next reading undoes was a glitch on the wires.
            Correction = -Leap * waited;
            _hasLeapt = false;
        }
        else if (grain != 0)
        {
            Learn(change, waited, grain);
        }

        Rhythm.Note(reading);
        return SampleStatus.Ok;
    }

    private void Learn(double change, double waited, double grain)
    {
        // A second difference holds the variance of white noise six times.
        double square = (change - Change) * (change - Change) * (1.0 / 6),
            usual = _roughness + _noise + (grain * (1 / AbsurdSquared));
        Correction = 1.5 * Rhythm.Period < waited ? 0.5 * change * (waited - Rhythm.Period) : 0;
        _hasLeapt = LeapSquared * usual < square;
        Change = _hasLeapt ? 0 : change;
        if (_hasLeapt)
        {
            Leap = change;
            Correction = SinceLeap = 0;
        }

        if (!Rhythm.IsFrozen)
        {
            _learnt += _learnt < Memory ? 1 : 0;
            _roughness += ((square < 9 * usual ? square : 9 * usual) - _roughness) / _learnt;
            double stray = StraySquared * (_roughness - _noise);
            Variance = stray < _noise ? _noise : stray;
        }
    }
}
