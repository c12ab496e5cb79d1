using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Estimating;

/// <summary>
/// Runs an estimator, which knows only periods, on a log's clock. Adaptive, fusion and a linear filter of a
/// continuous plant, advance by the real interval. Everything else advances by whole periods, and those that the log
/// skips are missing samples.
/// </summary>
internal sealed class Pacer
{
    /// <summary>Those step through gaps this short, as they would on a board, and cross longer ones at once.</summary>
    private const int LongestWalk = 256;

    /// <summary>
    /// Other estimators can only walk. They have this many steps in hand, and earn a few more with each row.
    /// </summary>
    private const int MostStepsInHand = 100_000;
    private const int StepsEarned = 32;

    /// <summary>The share of a period by which a stamp may be off through rounding.</summary>
    private const double Rounding = 1e-7;

    private readonly LinearFilter? _filter;
    private readonly AdaptiveEstimator? _adaptive;
    private readonly Discretiser? _discretiser;
    private readonly Interval? _step;
    private readonly Interval? _steps;
    private readonly double[] _nothing;
    private readonly double _period;
    private readonly double _boardPeriod;
    private readonly bool _adapts;
    private readonly bool _prefersWalking;
    private long _stepsInHand = MostStepsInHand;
    private bool _started;

    public Pacer(ModelDefinition definition, Estimator estimator)
    {
        Estimator = estimator;
        _period = definition.Period;
        _boardPeriod = estimator.Info.PeriodMicroseconds / 1e6;
        _nothing = [.. Enumerable.Repeat(double.NaN, estimator.Info.ChannelCount)];
        _filter = estimator as LinearFilter;
        _adaptive = estimator as AdaptiveEstimator;
        _adapts = definition.Settings.Adapts;
        _prefersWalking = (_filter is null && !_adapts) || definition.Plant.ANoise.Count > 0;
        if (_filter is not null)
        {
            Plant plant = definition.WithDriftStates().Plant;
            _discretiser = plant.Rates is { } rates ? new Discretiser(rates) : null;
            _step = Interval.Of(plant.Step);
            _steps = Interval.Of(plant.Step);
        }
    }

    public Estimator Estimator { get; }

    public bool FollowsRealTime => _discretiser is not null || _adapts;

    /// <summary>Gaps that were too long to step through in full.</summary>
    public long ShortenedGaps { get; private set; }

    /// <summary>Advances by some seconds, which mean nothing for the first row, and takes in a sample.</summary>
    public SampleStatus Update(double seconds, double[] readings, double[]? inputs)
    {
        if (_adaptive is not null)
        {
            Advance(_adaptive, seconds);
            return _adaptive.Take(readings[0]);
        }

        if (Estimator is FusionEstimator fusion)
        {
            return fusion.Update(AfterWalking(seconds) * _boardPeriod, readings);
        }

        if (_started)
        {
            long periods = PeriodsIn(seconds);
            _stepsInHand = Math.Min(_stepsInHand + StepsEarned, MostStepsInHand);
            if (
                _filter is not null
                && (!IsWhole(seconds, periods) || periods - 1 > (_prefersWalking ? _stepsInHand : LongestWalk))
            )
            {
                Interval interval = Over(seconds);
                _filter.UseNextInterval(interval.A, interval.B, interval.Q, (int)Math.Min(periods - 1, int.MaxValue));
            }
            else if (periods > 1)
            {
                Walk(periods - 1);
            }
        }

        _started = true;
        return Estimator.Update(readings, inputs);
    }

    /// <summary>
    /// The first half of the adaptive estimator's step. Before its first reading, time means nothing to it.
    /// </summary>
    public void Advance(AdaptiveEstimator adaptive, double seconds) => adaptive.Advance(AfterWalking(seconds));

    /// <summary>
    /// The dynamics by which a linear filter advances over some seconds. The next call overwrites them.
    /// </summary>
    public Interval Over(double seconds)
    {
        long periods = PeriodsIn(seconds);
        return !IsWhole(seconds, periods) ? _discretiser!.Over(seconds)
            : periods == 1 ? _step!
            : _steps!.Repeat(_step!, periods);
    }

    /// <summary>Makes the next row the first.</summary>
    public void Reset()
    {
        Estimator.Reset();
        _started = false;
    }

    /// <summary>
    /// Steps through a short gap of whole periods as a board would, and gives the periods that are left to advance by.
    /// </summary>
    private double AfterWalking(double seconds)
    {
        double time = Math.Min(seconds / _boardPeriod, 1e18),
            periods = Math.Round(time);
        if (periods is >= 1 and <= LongestWalk && Math.Abs(time - periods) <= Rounding)
        {
            Walk((long)periods - 1);
            return 1;
        }

        return time;
    }

    private long PeriodsIn(double seconds) => (long)Math.Clamp(Math.Round(seconds / _period), 1, 1e18);

    /// <summary>
    /// Whether the interval counts as whole periods. Stamps carry rounding errors, and a board's period
    /// is whole microseconds.
    /// </summary>
    private bool IsWhole(double seconds, long periods)
    {
        double tolerance = Rounding * _period;
        return _discretiser is null
            || Math.Abs(seconds - (periods * _period)) <= tolerance
            || Math.Abs(seconds - (periods * _boardPeriod)) <= tolerance;
    }

    private void Walk(long steps)
    {
        if (_prefersWalking)
        {
            ShortenedGaps += steps > _stepsInHand ? 1 : 0;
            steps = Math.Min(steps, _stepsInHand);
            _stepsInHand -= steps;
        }

        for (; steps > 0; steps--)
        {
            Estimator.Update(_nothing, null);
        }
    }
}
