using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>A position sensor among several: its column, its own fit, and its good readings.</summary>
internal sealed record PositionFit(FeedLog Column, FittedFeed Feed, Course Course)
{
    /// <summary>The spread, in deviations, that shows motion: in both, and in one, as a barometer drifts far.</summary>
    private const double Moving = 20;
    private const double MovingAlone = 60;

    /// <summary>The user is told of two sensors that lie this many deviations apart on one reading in fifty.</summary>
    private const double Disagreeing = 15;

    /// <summary>A sensor that is this many times noisier is plainly the worse.</summary>
    private const double Noisier = 2.5;

    /// <summary>An error that lasts for fewer periods is only the slower sensor's jitter, drawn out.</summary>
    private const double Lasting = 4;

    /// <summary>A sensor is used all the time only if that shrinks the squared misses to this share.</summary>
    private const double Helpful = 0.99;

    public FittedModel Alone => Feed.Alone!;

    /// <summary>The standard deviation of a reading's whole error.</summary>
    public double Deviation => Alone.Model.SensorDeviation;

    public double Turn => Alone.Turns?.Length ?? 0;

    public Course? Truth { get; private init; }

    private PositionFit Backup => With(Feed with { IsBackup = true });

    public static PositionFit Of(FeedLog log, double rowPeriod, double factor = 1)
    {
        var request = new FitRequest(null, EstimatorKind.Adaptive)
        {
            Still = log.Still?.Times(factor).AtOwnRate(rowPeriod),
        };
        FittedModel fit = ModelFitter.Fit(log.Log.Times(factor).AtOwnRate(rowPeriod), request) with
        {
            IsConstrained = false,
        };
        var feed = new FittedFeed(log.Name, Measure.Position, fit.Period) { Alone = fit, Codes = fit.FailureCodes };
        SortedLog sorted = fit.Log!;
        IEnumerable<double>? truths = sorted.Errors?.Readings.Zip(sorted.Raw.Readings, (error, read) => read - error);
        return new(log, feed, Course.Of(sorted, sorted.Clean.Readings))
        {
            Truth = truths is null ? null : Course.Of(sorted, truths),
        };
    }

    public PositionFit With(Candidate model) => With(Feed with { Alone = Alone with { Model = model } });

    /// <summary>Fits another position sensor, and holds it against this one.</summary>
    /// <exception cref="InputException">The two do not measure the same thing.</exception>
    public (PositionFit First, PositionFit Other) Beside(FeedLog log, double rowPeriod)
    {
        PositionFit other = Of(log with { Log = log.Log with { Truths = null } }, rowPeriod);
        if (Relation.Find(Course, other.Course, 1, rowPeriod) is not { } relation)
        {
            return (this, other);
        }

        Conversion conversion = Conversion.Of(relation, isExact: false);
        Pairing.Pair[] pairs = new Pairing(Course, other.Course, relation.Delay).Pairs;
        double Gap(Pairing.Pair pair) => pair.Reading - (conversion.Factor * pair.Other);
        double turn = Math.Max(Turn, other.Turn);
        double[] gaps = [.. pairs.Select(pair => Gap(pairs[0]) + Circle.Difference(Gap(pair), Gap(pairs[0]), turn))];
        RequireOneQuantity(other, pairs, gaps.InterquartileRange(), relation, conversion);
        bool[] isDisputed = SensorErrors.FindFalse(gaps, Alone.Log!.LeastNoise);
        double[] usual = [.. gaps.Where((_, row) => !isDisputed[row])];
        (double middle, double scatter) = usual.MeanVariance();
        double far = usual.Select(gap => Math.Abs(gap - middle)).Quantile(0.98),
            bias = Circle.Difference(0, middle, turn);

        // A bias that chance explains would only carry the first sensor's noise over to the other.
        bias = bias * bias * usual.Length > 4 * scatter ? bias : 0;
        double[] codes = other.Feed.Codes;
        log = log with { Log = log.Log with { Truths = log.Log.Truths?.Select(truth => truth + bias).ToArray() } };
        other = conversion.Factor == 1 && log.Log.Truths is null ? other : Of(log, rowPeriod, conversion.Factor);
        double deviation = Math.Max(Deviation, other.Deviation);
        FittedFeed feed = other.Feed with
        {
            Conversion = conversion,
            Bias = bias,
            Delay = -relation.Delay,
            Codes = codes,
        };
        other = other.With(feed with { Disagreement = far > Disagreeing * deviation ? far : 0 });

        // A calibration has shown each sensor's real errors, which one's readings cannot tell of the other.
        bool isProven = other.Alone.Errors is not null && Noisier * other.Deviation < Deviation;
        double[] intervals = [.. pairs.Select((pair, row) => pair.Time - pairs[Math.Max(row - 1, 0)].Time)];
        Drift? wander = WanderBeside(other, new Series(intervals, gaps, Course.Period));
        bool wanders =
            Alone.Errors is null && Deviation > Noisier * other.Deviation && wander?.Deviation < Noisier * Deviation;
        (PositionFit first, other) = wanders ? (Wandering(wander), other) : (this, other.Wandering(wander));

        HashSet<double> disputed = [.. pairs.Where((_, row) => isDisputed[row]).Select(pair => pair.Time)];
        Course aim = Truth
            ?? Course with
            {
                Points = [.. Course.Points.Where(point => !disputed.Contains(point.Time))],
            };
        double both = first.Miss(other, aim, rowPeriod);
        return Truth is not null && Backup.Miss(other, aim, rowPeriod) < 0.5 * both ? (Backup, other)
            : isProven || both < Helpful * Miss(other.Backup, aim, rowPeriod) ? (first, other)
            : (this, other.Backup);
    }

    private PositionFit With(FittedFeed feed) => this with { Feed = feed };

    private PositionFit Wandering(Drift? wander) =>
        wander is null ? this : With(Alone.Model with { SlowDrift = wander });

    /// <summary>The summed squares by which this sensor and another miss a course, when they foretell it.</summary>
    private double Miss(PositionFit other, Course aim, double rowPeriod)
    {
        int best = other.Deviation < Deviation && !other.Feed.IsBackup ? 1 : 0;
        double ahead = rowPeriod + Math.Min(other.Feed.Delay, 0);
        IEnumerable<Course.Point> foretold = new FusedFit(rowPeriod, 0, [Feed, other.Feed], best)
            .Run(Column, other.Column)
            .Select(row => new Course.Point(row.Time + rowPeriod, row.Fused.State(0) + (ahead * row.Fused.State(1))));
        Pairing.Pair[] pairs = new Pairing(aim, new Course([.. foretold], rowPeriod), 0).Pairs;
        return pairs
            .Skip(pairs.Length / 10)
            .Sum(pair => Math.Pow(Circle.Difference(pair.Reading, pair.Other, Turn), 2));
    }

    /// <summary>The slow error between two sensors that neither's own fit explains.</summary>
    private Drift? WanderBeside(PositionFit other, Series gaps)
    {
        // If both are calibrated, that is only what this one's drifts leave in the mean that gave the other's bias.
        double seconds = gaps.Intervals.Sum() + gaps.Period;
        if (Alone.Errors is not null)
        {
            double left = Alone.Model.Drifts.Sum(drift => drift.Variance / (1 + (0.5 * seconds / drift.Seconds)));
            Drift own = other.Alone.Model.SlowDrift ?? new Drift(0, seconds);
            return left > 0 ? own with { Deviation = Math.Sqrt(left + own.Variance) } : null;
        }

        double brief = Lasting * Math.Max(Course.Period, other.Course.Period);
        Drift[] drifts =
        [
            .. SensorErrors.Between(gaps, Alone.Log!.LeastNoise).Model.Drifts.Where(drift => drift.Seconds > brief),
        ];
        double excess =
            drifts.Sum(drift => drift.Variance)
            - Alone.Model.Drifts.Concat(other.Alone.Model.Drifts).Sum(drift => drift.Variance);
        return excess > 0 ? new Drift(Math.Sqrt(excess), drifts[^1].Seconds) : null;
    }

    private void RequireOneQuantity(
        PositionFit other,
        Pairing.Pair[] pairs,
        double gaps,
        Relation line,
        Conversion unit
    )
    {
        double mine = pairs.Select(pair => pair.Reading).InterquartileRange(),
            theirs = pairs.Select(pair => pair.Other).InterquartileRange();
        bool moves = Math.Min(mine / Deviation, theirs / other.Deviation) > Moving;
        moves |= Math.Max(mine, theirs) > MovingAlone * Math.Max(Deviation, other.Deviation);
        if (!unit.IsKnown || (moves && line.Explained < Relation.Related && gaps > Relation.Related * mine))
        {
            string sign = unit.IsKnown
                ? "they do not move together"
                : $"one moves {Math.Abs(unit.Factor):G3} times as far as the other";
            throw new InputException(
                $"{Feed.Name} and {other.Feed.Name} do not measure the same thing: {sign}. Give --value only columns of one quantity, or fit each on its own. If they only drift apart at rest, add --still."
            );
        }
    }
}
