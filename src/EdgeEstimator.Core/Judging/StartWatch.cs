using EdgeEstimator.Maths;

namespace EdgeEstimator.Judging;

/// <summary>
/// Guards the readings that give a new track its rates. The filter knows too little to object to them, and
/// would take a spike for a wild speed. So one that lies far off waits for the next to bear it out, and a
/// nearer one can be taken back.
/// </summary>
internal sealed class StartWatch
{
    /// <summary>Readings enough to find three rates, with a spike or two among them.</summary>
    private const int Length = 8;

    /// <summary>
    /// A prediction this many times less sure than a reading, in variance, rests on a rate that no reading has shown.
    /// </summary>
    private const double Blind = 1e4;

    /// <summary>At this many times the position is unknown too, and the reading is a first one.</summary>
    private const double Lost = 1e14;

    /// <summary>Few targets go thirty deviations in a sample, and most spikes go further.</summary>
    private const double FarSquared = 900;

    private readonly double _noiseVariance;
    private readonly double _gateSquared;
    private readonly double _turn;

    /// <summary>
    /// The innovation of a reading that is in doubt, and the samples that it came after the last fused
    /// one; 0 if there is none.
    /// </summary>
    private double _doubted;
    private int _doubtedAt;
    private bool _doubtedWasFused;
    private int _seen;
    private int _sinceFused;

    public StartWatch(double noiseVariance, double gateSquared, double turn)
    {
        _noiseVariance = noiseVariance;
        _gateSquared = gateSquared;
        _turn = turn;
    }

    public bool IsOver => _seen >= Length;

    /// <summary>
    /// After a reset: the rate that must be added, to take a false one back or to catch a quick spin.
    /// </summary>
    public double Slope { get; private set; }

    public void Reset() => _seen = _sinceFused = _doubtedAt = 0;

    public void Wait() => _sinceFused += _seen > 0 && _sinceFused < Coasting.Forever ? 1 : 0;

    /// <summary>Ok leaves the reading to the gate. Reset means that an earlier one was a spike.</summary>
    public SampleStatus Judge(double innovation, double variance)
    {
        Wait();
        double size = innovation * innovation / _noiseVariance;
        bool isBlind = _seen++ > 0 && Blind * _noiseVariance < variance && variance < Lost * _noiseVariance;
        bool isFar = isBlind && FarSquared < size,
            wasRejected = _doubtedAt > 0 && !_doubtedWasFused;
        bool takesBack = _doubtedAt > 0 && _doubtedWasFused && Undoes(innovation);
        bool spins = wasRejected && SpinsOn(innovation);
        bool restarts = takesBack || spins || (wasRejected && isFar && !BearsOut(innovation));
        Slope =
            takesBack ? -_doubted / _doubtedAt
            : spins ? _doubted / _doubtedAt
            : 0;

        _doubted = innovation;
        _doubtedAt = isBlind && !restarts && !wasRejected && 2 * _gateSquared < size ? _sinceFused : 0;
        _doubtedWasFused = !isFar;
        if (_doubtedAt > 0 && isFar)
        {
            return SampleStatus.Rejected;
        }

        _sinceFused = 0;
        return restarts ? SampleStatus.Reset : SampleStatus.Ok;
    }

    /// <summary>
    /// A real rate takes the readings further off with time: in step with it, or with up to its square.
    /// </summary>
    private bool BearsOut(double innovation)
    {
        double times = (double)_sinceFused / _doubtedAt,
            growth = innovation / _doubted;
        return 1 + (0.5 * (times - 1)) < growth && growth < 1.25 * times * times;
    }

    /// <summary>
    /// Whether a reading bears the rate out, but so far round a turn that the filter would take it the wrong way.
    /// </summary>
    private bool SpinsOn(double innovation)
    {
        double way = _doubted * _sinceFused / _doubtedAt,
            miss = Circle.Difference(innovation, way, _turn);
        return _turn != 0 && _turn * _turn < 4 * (way + miss) * (way + miss) && 9 * miss * miss < _doubted * _doubted;
    }

    /// <summary>Whether a reading is back where the track began, give or take a third of the way.</summary>
    private bool Undoes(double innovation)
    {
        double way = _doubted * (1 + ((double)_sinceFused / _doubtedAt)),
            miss = innovation + way;
        return 9 * miss * miss < way * way;
    }
}
