using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>A position sensor among several: its own fit, and how it stands to the first.</summary>
/// <param name="Feed">What goes into the model file.</param>
/// <param name="Log">Its readings at its own rate, in the first sensor's unit.</param>
/// <param name="Course">The good ones among them.</param>
/// <param name="RowPeriod">The seconds between the rows of the whole log.</param>
internal sealed record PositionFit(FittedFeed Feed, Recording Log, Course Course, double RowPeriod)
{
    /// <summary>
    /// Two sensors that spread over the first multiple of their noise show motion. Beside one at rest it takes the
    /// second, since a barometer drifts by thirty times its jitter.
    /// </summary>
    private const double Moving = 20;
    private const double MovingAlone = 60;

    /// <summary>Noise alone spreads over 1.35 of its deviations, so from this many a sensor moves or drifts.</summary>
    private const double Stirring = 6;

    /// <summary>The user is told of two sensors that lie this many deviations apart on one reading in fifty.</summary>
    private const double Disagreeing = 15;

    /// <summary>A second sensor must help by this many standard deviations of what chance gives.</summary>
    private const double Significant = 1.5;

    /// <summary>
    /// Any second sensor helps a filter to find its feet, so this share of the readings at the start does not count.
    /// </summary>
    private const double Settling = 0.1;

    /// <summary>Sensors of one moving thing share more than this of their changes.</summary>
    private const double Related = 0.5;

    /// <summary>
    /// The first sensor is the one that wanders only if it is this many times noisier, and the wander is within as
    /// many times its noise.
    /// </summary>
    private const double Noisier = 2.5;

    /// <summary>
    /// An error that lasts for fewer periods of the slower sensor is only its jitter, drawn out between its readings.
    /// </summary>
    private const double Lasting = 4;

    public FittedModel Alone => Feed.Alone!;

    /// <summary>The standard deviation of a reading's whole error.</summary>
    public double Deviation => Alone.Model.SensorDeviation;

    /// <summary>The error of its difference from the first that neither sensor's own fit explains.</summary>
    private Drift? Wander { get; init; }

    /// <summary>Whether it or the first moves, and the other does not go along.</summary>
    private bool IsStranger { get; init; }

    public static PositionFit OfFirst(FeedLog log, double rowPeriod) => Of(log, log.Log, log.Still, rowPeriod);

    /// <summary>
    /// Gives the wander between this sensor and another to the one that more likely has it. If the other then does not
    /// help to foretell this one's readings, it becomes a backup.
    /// </summary>
    /// <param name="other">The other.</param>
    /// <param name="logged">The two columns, as they were logged.</param>
    public (PositionFit First, PositionFit Other) Weigh(PositionFit other, Recording[] logged)
    {
        PositionFit Wandering(PositionFit position) =>
            other.Wander is null ? position : position.With(position.Alone.Model with { SlowDrift = other.Wander });
        bool ownsTheWander =
            Alone.Errors is null
            && Deviation > Noisier * other.Deviation
            && other.Wander?.Deviation < Noisier * Deviation;
        (PositionFit first, PositionFit second) = ownsTheWander ? (Wandering(this), other) : (this, Wandering(other));

        // A calibration has shown each sensor's real errors, which one's readings cannot tell of the other.
        bool isProven = other.Alone.Errors is not null && other.Deviation * Noisier < Deviation;
        PositionFit backup = Wandering(other) with { Feed = Wandering(other).Feed with { IsBackup = true } };
        if (logged[0].Truths is { } truths)
        {
            PositionFit firstAsBackup = first with { Feed = first.Feed with { IsBackup = true } };
            (PositionFit First, PositionFit Other)[] pairs = [(this, backup), (first, second), (firstAsBackup, second)];
            return pairs.MinBy(pair => pair.First.Error(pair.Other, logged, truths));
        }

        (List<double> alone, List<double> helped) = (Misses(backup, logged), first.Misses(second, logged));

        // The few large misses at jumps would drown the gain, so they only have to be no worse.
        double largest = alone.Quantile(0.98);
        double[] gains =
        [
            .. alone.Zip(helped, (without, with) => Math.Min(without, largest) - Math.Min(with, largest)),
        ];
        bool helps =
            gains.Sum() > Significant * Math.Sqrt(gains.Sum(gain => gain * gain)) && helped.Sum() < 1.02 * alone.Sum();
        return isProven || (helps && !other.IsStranger) ? (first, second) : (this, backup);
    }

    public PositionFit With(Candidate model) => this with { Feed = Feed with { Alone = Alone with { Model = model } } };

    /// <summary>Fits another position sensor, and holds it against this one.</summary>
    /// <exception cref="InputException">The two do not measure the same thing.</exception>
    public (PositionFit First, PositionFit Other) Beside(FeedLog log, double longestDelay)
    {
        PositionFit other = Of(log, log.Log with { Truths = null }, log.Still, RowPeriod);
        var disputes = new Disputes(Course, other.Course);
        Course mine = disputes.Outside(Course),
            theirs = disputes.Outside(other.Course);
        Relation relation = Relation.Find(mine, theirs, 1, longestDelay)
            ?? throw new InputException(
                $"{Feed.Name} and {log.Name} hardly ever have readings at the same time, so they cannot be held against each other. Record for longer."
            );
        Conversion conversion = Conversion.Of(relation, mayBeOffScale: false);
        var pairing = new Pairing(mine, theirs, relation.Delay);
        double[] travels = [pairing.Readings.InterquartileRange(), pairing.Others.InterquartileRange()];
        bool moves =
            (travels[0] > Moving * Deviation && travels[1] > Moving * other.Deviation)
            || travels.Max() > MovingAlone * Math.Max(Deviation, other.Deviation);
        bool isUnrelated = relation.Explained < Related && moves;
        if (isUnrelated || !conversion.IsKnown)
        {
            string sign = isUnrelated
                ? "they do not move together"
                : $"one moves {Math.Abs(conversion.Factor):G3} times as far as the other";
            throw new InputException(
                $"{Feed.Name} and {log.Name} do not measure the same thing: {sign}. Give --value only columns of one quantity, or fit each on its own. If they only drift apart at rest, add --still."
            );
        }

        Series apart = pairing.Differences(conversion.Factor);
        double turn = (Alone.Turns ?? other.Alone.Turns)?.Length ?? 0,
            first = apart.Readings[0];
        apart =
            turn == 0
                ? apart
                : apart with
                {
                    Readings =
                    [
                        .. apart.Readings.Select(difference => first + Math.IEEERemainder(difference - first, turn)),
                    ],
                };
        bool[] isFalse = SensorErrors.FindFalse(apart.Readings, Alone.Log!.LeastNoise);
        double[] differences = [.. apart.Readings.Where((_, row) => !isFalse[row])];
        double bias = Circle.Difference(0, differences.Average(), turn);

        // A bias that chance explains would only carry the first sensor's noise over to the other.
        bias = bias * bias * differences.Length > 4 * differences.PopulationVariance() ? bias : 0;
        double[] codes = other.Feed.Codes;
        double middle = differences.Median(),
            gap = differences.Select(difference => Math.Abs(difference - middle)).Quantile(0.98),
            noise = Math.Max(Deviation, Math.Abs(conversion.Factor) * other.Deviation);
        if (conversion.Factor != 1 || log.Log.Truths is not null)
        {
            Recording converted = log.Log.Times(conversion.Factor) with
            {
                Truths = log.Log.Truths?.Select(truth => truth + bias).ToArray(),
            };
            other = Of(log, converted, log.Still?.Times(conversion.Factor), RowPeriod);
        }

        other = other.Warned(disputes);
        return (
            disputes.JumpReadings(Alone.Log!) > 0 ? Warned(disputes) with { Course = mine } : this,
            other with
            {
                Course = disputes.Outside(other.Course),
                Feed = other.Feed with
                {
                    Conversion = conversion,
                    Bias = bias,
                    Delay = -relation.Delay,
                    Codes = codes,
                    Disagreement = gap > Disagreeing * noise ? gap : 0,
                },
                IsStranger =
                    relation.Explained < Related
                    && (travels[0] > Stirring * Deviation || travels[1] > Stirring * other.Deviation),
                Wander = Alone.Errors is null ? WanderOf(apart, other) : ErrorOfZero(pairing.Seconds, other),
            }
        );
    }

    private static PositionFit Of(FeedLog log, Recording readings, Recording? still, double rowPeriod)
    {
        readings = readings.AtOwnRate(rowPeriod);
        FittedModel alone = ModelFitter.Fit(
            readings,
            new FitRequest(Estimator: EstimatorKind.Adaptive) { Still = still?.AtOwnRate(rowPeriod) }
        ) with
        {
            IsConstrained = false,
        };
        var feed = new FittedFeed(log.Name, Measure.Position, alone.Period)
        {
            Alone = alone,
            Codes = alone.FailureCodes,
        };
        return new PositionFit(feed, readings, Course.Of(alone.Log!), rowPeriod);
    }

    /// <summary>
    /// The squares by which this sensor's good readings are missed, when they are foretold with the help of another.
    /// </summary>
    private List<double> Misses(PositionFit other, Recording[] logged)
    {
        var squares = new List<double>();
        double time = 0,
            position = double.NaN,
            velocity = 0,
            turn = Alone.Turns?.Length ?? 0;
        double late = Math.Max(-other.Feed.Delay, 0);
        int next = 0;
        With(other)
            .Run(logged[0].Intervals, [logged[0].Readings, logged[1].Readings], (estimator, row) =>
            {
                double interval = logged[0].Intervals[row];
                for (
                    time += interval;
                    next < Course.Times.Length && Course.Times[next] < time + (0.01 * RowPeriod);
                    next++
                )
                {
                    squares.Add(
                        next < Settling * Course.Times.Length
                            ? 0
                            : Math.Pow(
                                Circle.Difference(
                                    Course.Positions[next],
                                    position + (velocity * (interval - late)),
                                    turn
                                ),
                                2
                            )
                    );
                }

                (position, velocity) = (estimator.State(0), estimator.State(1));
            });
        return squares;
    }

    private FusedFit With(PositionFit other) =>
        new(
            RowPeriod,
            0,
            [Feed, other.Feed],
            Feed.IsBackup || (other.Deviation < Deviation && !other.Feed.IsBackup) ? 1 : 0
        );

    /// <summary>The summed squares by which this sensor and another miss the true values.</summary>
    private double Error(PositionFit other, Recording[] logged, double[] truths)
    {
        double sum = 0,
            turn = Alone.Turns?.Length ?? 0;
        With(other)
            .Run(logged[0].Intervals, [logged[0].Readings, logged[1].Readings], (estimator, row) =>
                sum +=
                    row > Settling * truths.Length && double.IsFinite(truths[row])
                        ? Math.Pow(Circle.Difference(estimator.State(0), truths[row], turn), 2)
                        : 0
            );
        return sum;
    }

    private PositionFit Warned(Disputes disputes) =>
        With(Alone.Model with { JumpReadings = Math.Max(Alone.Model.JumpReadings, disputes.JumpReadings(Alone.Log!)) });

    /// <summary>
    /// The other's bias is measured from this sensor's mean, and so shares what this one's drifts leave in that.
    /// </summary>
    private Drift? ErrorOfZero(double seconds, PositionFit other)
    {
        double variance = new[] { Alone.Model.Drift, Alone.Model.SlowDrift }
            .OfType<Drift>()
            .Sum(drift => drift.Deviation * drift.Deviation * drift.Seconds / (drift.Seconds + (0.5 * seconds)));
        Drift own = other.Alone.Model.SlowDrift ?? new Drift(0, Math.Max(seconds, RowPeriod));
        return variance > 0 ? own with { Deviation = Math.Sqrt(variance + (own.Deviation * own.Deviation)) } : null;
    }

    private Drift? WanderOf(Series apart, PositionFit other)
    {
        Candidate found = SensorErrors.Between(apart, Alone.Log!.LeastNoise).Model;
        Drift[] drifts =
        [
            .. new[] { found.Drift, found.SlowDrift }
                .OfType<Drift>()
                .Where(drift => drift.Seconds > Lasting * Math.Max(Course.Period, other.Course.Period)),
        ];
        double known =
            Math.Pow(Alone.Model.Drift?.Deviation ?? 0, 2) + Math.Pow(other.Alone.Model.Drift?.Deviation ?? 0, 2);
        double left = drifts.Sum(drift => drift.Deviation * drift.Deviation) - known;
        return left > 0 ? new Drift(Math.Sqrt(left), drifts[^1].Seconds) : null;
    }
}
