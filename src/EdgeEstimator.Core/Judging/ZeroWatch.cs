namespace EdgeEstimator.Judging;

/// <summary>
/// Tells a sensor that has lost its signal, and reads only noise around zero, from a target that is at zero.
/// </summary>
internal sealed class ZeroWatch
{
    /// <summary>Readings within this many deviations of zero could be noise alone.</summary>
    public const double BandDeviations = 4.5;

    /// <summary>
    /// A run of zeros this long is believed after all, so that a real jump to zero is not ignored for ever.
    /// </summary>
    private const int Patience = 64;

    /// <summary>
    /// Credit that one reading away from zero costs. A young track has cost little, so it gives way quickly.
    /// </summary>
    private const int SignalCost = 3;

    /// <summary>
    /// A target that has rested at zero this long may well return, and that is remembered for 1000 readings.
    /// </summary>
    private const int RestLength = 25;
    private const int RestCredit = 1000 * SignalCost;

    private const int AlertLength = 200;

    /// <summary>
    /// A prediction this many times less sure than a reading, in variance, would pass a zero from anywhere.
    /// </summary>
    private const double VaguePrediction = 100;

    private readonly bool _enabled;

    private double _noiseVariance;
    private double _lastSignal;
    private int _credit;
    private int _rest;
    private int _alert;
    private bool _inSilence;

    public ZeroWatch(double noiseVariance, bool enabled)
    {
        _enabled = enabled;
        SetNoise(noiseVariance);
    }

    /// <summary>Negative if zero is a place like any other.</summary>
    public double BandSquared { get; private set; }

    /// <summary>
    /// Whether the track has been at zero for long enough to be more than a sensor that started out dead.
    /// </summary>
    public bool HasRested => _rest >= RestLength;

    public void SetNoise(double variance)
    {
        _noiseVariance = variance;
        BandSquared = _enabled ? BandDeviations * BandDeviations * variance : -1;
    }

    public void Reset()
    {
        _lastSignal = 0;
        _credit = _rest = _alert = 0;
        _inSilence = false;
    }

    /// <summary>Notes fused readings away from zero, the last of which is given.</summary>
    public void NoteSignal(double reading, int count)
    {
        _lastSignal = reading;
        _rest = 0;
        if (_inSilence)
        {
            // The signal is back where it was, so those zeros were a failure.
            _inSilence = false;
            _credit = -Patience;
            _alert = AlertLength;
            return;
        }

        int credit = _credit - (count * SignalCost);
        _credit = credit < -Patience ? -Patience : credit;
        _alert = _alert < count ? 0 : _alert - count;
    }

    public void NoteSignalAtZero(double reading)
    {
        _lastSignal = reading;
        _inSilence = false;
        if (_rest < RestLength)
        {
            _rest++;
        }
        else
        {
            _credit = RestCredit;
        }
    }

    /// <summary>Whether the track itself is at zero, was last seen there, or has run through it.</summary>
    public bool TrackHasArrived(double prediction) =>
        _rest > 0 || prediction * prediction <= BandSquared || prediction * _lastSignal < 0;

    /// <summary>
    /// For a reading near zero that the gate would pass, perhaps only because coasting has widened it. A vague
    /// prediction is no evidence against a zero, so only a sensor that has lately failed to zero is doubted.
    /// </summary>
    public bool SilenceIsLikelier(double reading, double innovation, double variance) =>
        _inSilence
        || (
            _alert > 0
            && (
                VaguePrediction * _noiseVariance < variance
                || reading * reading * variance < innovation * innovation * _noiseVariance
            )
        );

    /// <summary>Notes a rejected reading near zero, and says whether it may count as evidence of a jump.</summary>
    public bool AdmitsJumpToZero()
    {
        _inSilence = true;
        if (_credit < 0)
        {
            _credit++;
        }

        return _credit >= 0;
    }
}
