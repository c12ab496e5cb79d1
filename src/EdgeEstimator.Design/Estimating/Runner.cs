using EdgeEstimator.Design.Estimating.Smoothing;
using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Estimating;

/// <summary>
/// An estimator on the host: it runs on a log's clock, shows its workings, and is smoothed and judged. This base uses
/// only what every estimator has, so it advances by whole periods, and those that a log skips are missing samples. A
/// kind that can do more derives from it, and no caller asks which it has.
/// </summary>
internal class Runner(ModelDefinition definition, Estimator estimator)
{
    /// <summary>One that knows real time walks through gaps this short, as on a board, and leaps longer ones.</summary>
    protected const int LongestWalk = 256;

    /// <summary>The share of a period by which a stamp may be off through rounding.</summary>
    private const double Rounding = 1e-7;

    protected static readonly (double, double) Unknown = (double.NaN, double.NaN);

    /// <summary>One that can only walk has this many steps in hand, and earns a few more with each row.</summary>
    private const int MostStepsInHand = 100_000;
    private const int StepsEarned = 32;

    private readonly double[] _nothing = [.. Enumerable.Repeat(double.NaN, estimator.Info.ChannelCount)];
    private bool _hasStarted;

    public Estimator Estimator => estimator;

    public virtual bool FollowsRealTime => false;

    /// <summary>Whether the estimator counts rows until it is stale, although they come at any time.</summary>
    public virtual bool CountsRows => false;

    /// <summary>Whether its reviews score the true values, which are then no channel's.</summary>
    public virtual bool ScoresTruths => false;

    /// <summary>Gaps that were too long to step through in full.</summary>
    public long ShortenedGaps { get; private set; }

    protected ModelDefinition Definition => definition;

    /// <summary>The period in whole microseconds, as the core has it.</summary>
    protected double BoardPeriod { get; } = estimator.Info.PeriodMicroseconds / 1e6;

    protected long StepsInHand { get; private set; } = MostStepsInHand;

    /// <summary>Advances by some seconds, which mean nothing for the first row, and takes in a sample.</summary>
    public virtual SampleStatus Update(double seconds, double[] readings, double[]? inputs)
    {
        if (_hasStarted)
        {
            StepsInHand = Math.Min(StepsInHand + StepsEarned, MostStepsInHand);
            Approach(seconds);
        }

        _hasStarted = true;
        return estimator.Update(readings, inputs);
    }

    /// <summary>Makes the next row the first.</summary>
    public virtual void Reset()
    {
        estimator.Reset();
        _hasStarted = false;
    }

    public virtual double Covariance(int first, int second) =>
        first == second ? Math.Pow(estimator.Deviation(first), 2) : double.NaN;

    /// <summary>How far a channel's last reading lay from its prediction, and what was expected of that.</summary>
    public virtual (double Value, double Deviation) Innovation(int channel, double reading) => Unknown;

    public virtual (double Value, double Deviation) Predict(double seconds, int state) =>
        throw new NotSupportedException(
            "Only adaptive, fusion, and robust, kalman and scoo without filled gaps can predict ahead."
        );

    /// <exception cref="InputException">The estimator cannot be smoothed.</exception>
    public virtual Smoother CreateSmoother() =>
        throw new InputException(
            "--smooth needs a linear plant with a fixed A, and the adaptive, fusion, robust, kalman, scoo or joint estimator with gaps = \"coast\". Leave it out for this model."
        );

    /// <summary>What watches a replay, and says in the end whether the model fits.</summary>
    public virtual Review[] CreateReviews() => [];

    /// <summary>Prepares for a step that comes some seconds after the last.</summary>
    protected virtual void Approach(double seconds)
    {
        long skipped = PeriodsIn(seconds) - 1,
            steps = Math.Min(skipped, StepsInHand);
        ShortenedGaps += steps < skipped ? 1 : 0;
        StepsInHand -= steps;
        Walk(steps);
    }

    /// <summary>Walks through a short gap of whole periods, and gives the periods that are left.</summary>
    protected double AfterWalking(double seconds)
    {
        double time = Math.Min(seconds / BoardPeriod, 1e18),
            periods = Math.Round(time);
        if (periods is >= 1 and <= LongestWalk && IsWholePeriods(seconds, periods))
        {
            Walk((long)periods - 1);
            return 1;
        }

        return time;
    }

    /// <summary>Whether it counts as so many periods. Stamps are rounded, and so is a board's period.</summary>
    protected bool IsWholePeriods(double seconds, double periods)
    {
        double tolerance = Rounding * definition.Period;
        return Math.Abs(seconds - (periods * definition.Period)) <= tolerance
            || Math.Abs(seconds - (periods * BoardPeriod)) <= tolerance;
    }

    protected long PeriodsIn(double seconds) => (long)Math.Clamp(Math.Round(seconds / definition.Period), 1, 1e18);

    protected void Walk(long steps)
    {
        for (; steps > 0; steps--)
        {
            estimator.Update(_nothing, null);
        }
    }
}
