using System;

namespace EdgeEstimator.Judging;

/// <summary>
/// Decides for one channel whether a reading is fused, rejected or restarted from. It does none of a filter's
/// arithmetic, so the general filter and generated ones share it.
/// </summary>
public sealed class ReadingJudge
{
    /// <summary>
    /// Unremarkable readings that may pass between two close looks, which keep the watches up to date.
    /// </summary>
    private const int RoutineLength = 24;

    /// <summary>
    /// A fused reading beyond this share of the gate may have been a spike, and pulled the estimate off.
    /// </summary>
    private const double Borderline = 0.75;

    /// <summary>
    /// The next reading then gets a gate this much wider on the other side, so that the truth is not locked out.
    /// </summary>
    private const double Leniency = 1.5;

    private readonly double _gateSquared;
    private readonly double _borderlineSquared;
    private readonly double _zeroBandSquared;
    private readonly ZeroWatch _zeros;
    private readonly FreezeWatch _freezes;
    private readonly JumpWatch _jumps;
    private readonly StartWatch _start;

    private double _last;
    private double _beforeLast;
    private double _borderlineInnovation;
    private bool _jumpIsToZero;
    private int _routineGranted;
    private int _routineLeft;

    /// <summary>Creates a judge.</summary>
    /// <param name="noiseVariance">The channel's noise variance, above zero.</param>
    /// <param name="gate">How many deviations from the prediction a reading may lie.</param>
    /// <param name="turn">The span after which readings wrap, or 0.</param>
    /// <param name="watchesForFreezes">False for a sensor that may repeat itself for ever, such as an encoder.</param>
    public ReadingJudge(double noiseVariance, double gate, double turn, bool watchesForFreezes)
        : this(noiseVariance, gate, turn, watchesForFreezes, true) { }

    /// <summary>Creates a judge.</summary>
    /// <param name="noiseVariance">The channel's noise variance, above zero.</param>
    /// <param name="gate">How many deviations from the prediction a reading may lie.</param>
    /// <param name="turn">The span after which readings wrap, or 0.</param>
    /// <param name="watchesForFreezes">False for a sensor that may repeat itself for ever, such as an encoder.</param>
    /// <param name="failsToZero">
    /// False if a leap to zero is a jump like any other, and no sign of a dead sensor.
    /// </param>
    public ReadingJudge(double noiseVariance, double gate, double turn, bool watchesForFreezes, bool failsToZero)
    {
        if (!(-noiseVariance < 0 && -gate < 0))
        {
            throw new ArgumentException("The noise variance and the gate must be above zero.");
        }

        _gateSquared = gate * gate;
        _borderlineSquared = Borderline * Borderline * _gateSquared;

        // On a circle zero is a place like any other.
        _zeros = new ZeroWatch(noiseVariance, failsToZero && turn == 0);
        _zeroBandSquared = _zeros.BandSquared;
        _freezes = new FreezeWatch(noiseVariance, watchesForFreezes);
        _jumps = new JumpWatch(noiseVariance, turn);
        _start = new StartWatch(noiseVariance, _gateSquared, turn);
    }

    /// <summary>After a reset: by how much the readings drew away from the prediction in each sample.</summary>
    public double Slope => _jumps.Slope;

    /// <summary>
    /// After a reset: how far the rates are in doubt, as a multiple of the variance that two readings leave.
    /// </summary>
    public double Doubt => _jumps.Doubt;

    /// <summary>Judges a usable reading.</summary>
    /// <param name="reading">The reading.</param>
    /// <param name="innovation">The reading less its prediction.</param>
    /// <param name="variance">The variance that the filter expects of the innovation.</param>
    public SampleStatus Judge(double reading, double innovation, double variance) =>
        PassesAtOnce(reading, innovation, variance) ? SampleStatus.Ok : Examine(reading, innovation, variance);

    /// <summary>
    /// The quick part of <see cref="Judge"/>. True means that the reading is judged and is to be fused;
    /// after false, call that.
    /// </summary>
    public bool PassesAtOnce(double reading, double innovation, double variance)
    {
        if (
            innovation * innovation < _borderlineSquared * variance
            && _zeroBandSquared < reading * reading
            && reading != _last
            && --_routineLeft >= 0
        )
        {
            _beforeLast = _last;
            _last = reading;
            return true;
        }

        return false;
    }

    /// <summary>Notes a sample without a usable reading.</summary>
    public void Skip()
    {
        _jumps.Wait();
        _start.Wait();
    }

    /// <summary>Forgets every reading.</summary>
    public void Reset()
    {
        _last = _beforeLast = _borderlineInnovation = 0;
        _routineGranted = _routineLeft = 0;
        _zeros.Reset();
        _freezes.Reset();
        _jumps.Clear();
        _start.Reset();
    }

    private SampleStatus Examine(double reading, double innovation, double variance)
    {
        int passed = _routineLeft < 0 ? _routineGranted : _routineGranted - _routineLeft;
        if (passed > 0)
        {
            _borderlineInnovation = 0;
            _jumps.Clear();
            _freezes.CountChanges(passed);
            _zeros.NoteSignal(_last, passed);
        }

        bool repeated = reading == _last;
        bool fits =
            innovation * innovation
            < (innovation * _borderlineInnovation < 0 ? Leniency * Leniency : 1) * _gateSquared * variance;
        bool frozen = false;
        if (repeated)
        {
            frozen = _freezes.NoteRepeat();
        }
        else
        {
            _freezes.NoteChange(reading - _last, _last - _beforeLast, fits);
            _beforeLast = _last;
            _last = reading;
        }

        _routineGranted = _routineLeft = _freezes.IsLearning ? 0 : RoutineLength;

        bool nearZero = reading * reading <= _zeroBandSquared;
        bool doubtfulZero = nearZero && !_zeros.TrackHasArrived(reading - innovation);

        SampleStatus opening = _start.IsOver ? SampleStatus.Ok : _start.Judge(innovation, variance);
        if (opening != SampleStatus.Ok)
        {
            _jumps.Assume(_start.Slope);
            return opening == SampleStatus.Reset ? Accept(reading, nearZero, opening) : opening;
        }

        // A sensor that clips at zero repeats itself when the target rests there.
        if (frozen && (doubtfulZero || reading != 0))
        {
            return Ignore();
        }

        if (fits && !(doubtfulZero && _zeros.SilenceIsLikelier(reading, innovation, variance)))
        {
            // Leniency earns no further leniency, or the gate would stay wide for a sensor that is simply too noisy.
            bool borderline = _borderlineInnovation == 0 && _borderlineSquared * variance <= innovation * innovation;
            _borderlineInnovation = borderline ? innovation : 0;
            return Accept(reading, nearZero, SampleStatus.Ok);
        }

        // Neither a dead sensor's zeros nor a noisy one's repeats are evidence of a jump.
        if (
            (doubtfulZero && !_zeros.AdmitsJumpToZero())
            || (repeated && _freezes.RepeatsAreRare && (reading != 0 || _zeroBandSquared >= 0))
        )
        {
            return Ignore();
        }

        // Zeros strewn among the readings of a jump are failures, not a rival jump.
        if (nearZero && !_jumpIsToZero && _jumps.IsUnderWay)
        {
            return Ignore();
        }

        _jumpIsToZero = nearZero;
        return _jumps.Confirms(innovation, variance)
            ? Accept(reading, nearZero, SampleStatus.Reset)
            : SampleStatus.Rejected;
    }

    private SampleStatus Ignore()
    {
        _jumps.Wait();
        return SampleStatus.Rejected;
    }

    private SampleStatus Accept(double reading, bool nearZero, SampleStatus status)
    {
        // A track that began on a dead sensor's zeros must not be held there by more of them.
        if (nearZero && status == SampleStatus.Ok && !_zeros.HasRested)
        {
            _jumps.Wait();
        }
        else
        {
            _jumps.Clear();
        }

        if (nearZero)
        {
            _zeros.NoteSignalAtZero(reading);
        }
        else
        {
            _zeros.NoteSignal(reading, 1);
        }

        return status;
    }
}
