using EdgeEstimator.Fusion;
using EdgeEstimator.Maths;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>Fits a rate or an acceleration by holding its dead reckoning against the best position sensor.</summary>
internal sealed class AidFit(FeedLog log, PositionFit position, double rowPeriod, double longestDelay)
{
    /// <summary>
    /// A value is a failure code only if it lies this many times beyond all other readings. A wheel leaps to
    /// and from real speeds.
    /// </summary>
    private const double FarBeyond = 5;

    /// <summary>
    /// An aid that explains less than this share of a sensor's changes may only resemble that sensor's errors.
    /// </summary>
    private const double Helpful = 0.5;

    /// <summary>
    /// From one switching-on to the next, a gyro's bias may change by the first share, and gravity with an
    /// accelerometer's by the second.
    /// </summary>
    private const double RateBiasShare = 0.25;
    private const double AccelerationBiasShare = 0.01;

    /// <summary>An aid is kept if it costs less than this, since it also bridges outages.</summary>
    private const double Tie = 1.05;

    /// <summary>A factor of e in a number must lower the squared error by half a percent.</summary>
    private const double Prior = 0.005;
    private const int Generations = 4;

    private int Order => (int)log.Measure + 1;

    /// <summary>Gives the aid, and the position sensor as the aid shows it.</summary>
    /// <param name="leads">Whether dead reckoning will rest on this aid.</param>
    /// <exception cref="InputException">The column has too few readings.</exception>
    public (FittedFeed Aid, PositionFit Position) Find(bool leads)
    {
        double[] present = [.. log.Log.Readings.Where(ReadingScreen.IsSane)];
        if (present.Length < SortedLog.LeastReadings)
        {
            throw new InputException(
                $"{log.Name} has {present.Length} usable readings: too few to fit, which takes at least {SortedLog.LeastReadings}. Check the column, or leave it out."
            );
        }

        double[] codes =
        [
            .. FailureCodes
                .Find(present)
                .Where(code =>
                    Math.Abs(code)
                    > FarBeyond
                        * present
                            .Where(reading => Math.Abs(reading) < Math.Abs(code) / 2)
                            .Select(Math.Abs)
                            .DefaultIfEmpty(code)
                            .Max(Math.Abs)
                ),
        ];
        present = [.. present.Where(reading => !codes.Contains(reading))];
        double period = SortedLog.PeriodOf(log.Log.AtOwnRate(rowPeriod).Intervals),
            roughness = RoughnessOf(
                log.Still?.Readings.Where(double.IsFinite).ToArray() is { Length: >= SortedLog.LeastReadings } still
                    ? still
                    : present
            );
        double level = log.Measure == Measure.Acceleration ? present.Average() : 0;
        Course Reckon(double factor) =>
            Course.Reckon(
                log.Log,
                log.Measure,
                new AidChannel
                {
                    Screen = new ReadingScreen(-ReadingScreen.Limit, ReadingScreen.Limit, codes),
                    Factor = factor,
                    Bias = level * factor,
                    Noise = roughness * Math.Abs(factor),
                    Period = period,
                },
                rowPeriod
            );

        var feed = new FittedFeed(log.Name, log.Measure, period)
        {
            Codes = codes,
            Errors = new AidErrors(position.Alone.Model, roughness, 0),
        };

        // Where the sensor's errors hide the motion, true values can still show what the aid is worth.
        Course path = Reckon(1),
            reference = position.Course;
        Relation? relation = Relation.Find(reference, path, Order, longestDelay);
        if (relation?.Explained < Relation.Clear && Course.TruthOf(position.Alone.Log!) is { } truth)
        {
            (reference, relation) = (truth, Relation.Find(truth, path, Order, longestDelay));
        }

        if (relation is null)
        {
            return (
                feed with
                {
                    Objection = $"it and {position.Feed.Name} are never there together for long enough.",
                },
                position
            );
        }

        Conversion conversion = Conversion.Of(relation, mayBeOffScale: true);
        var pairing = new Pairing(reference, Reckon(conversion.Factor), relation.Delay);

        // A calibration that took a delay for the sensor's error is no guide.
        bool isByTruth = reference != position.Course;
        bool isKnown =
            position.Alone.Errors is not null
            && (isByTruth || position.Log.Truths is null || Math.Abs(relation.Delay) < rowPeriod);
        Candidate? known = isKnown && !isByTruth ? position.Alone.Model : null;
        AidErrors? errors = AidErrors.Find(
            pairing,
            log.Measure,
            (roughness * Math.Abs(conversion.Factor), period),
            known,
            isByTruth ? 1e-25 : position.Alone.Log!.LeastNoise
        );
        if (errors is null || relation.ExplainedBy(conversion.Factor) < Helpful)
        {
            return (feed with { Objection = DoesNotFollow(relation) }, position);
        }

        double bias = (level * conversion.Factor) + AidErrors.Bias(pairing, log.Measure);
        FittedFeed With(AidErrors found)
        {
            double unsure = Math.Sqrt(
                (found.Noise * found.Noise * period / pairing.Seconds)
                    + (found.BiasDrift * found.BiasDrift * pairing.Seconds / 3)
            );
            double biasError =
                (2 * unsure) + (Math.Abs(bias) * (log.Measure == Measure.Rate ? RateBiasShare : AccelerationBiasShare));
            return feed with
            {
                Conversion = conversion,
                Delay = position.Feed.Delay - relation.Delay,
                Errors = found,
                Bias = bias,
                BiasError = biasError,
            };
        }

        if (!leads)
        {
            return (With(errors), position);
        }

        PositionFit aided = isKnown
            ? position
            : (position with { Feed = position.Feed with { Alone = position.Alone with { Colour = null } } }).With(
                WithSensor(errors.Sensor)
            );
        if (isByTruth)
        {
            // A sensor that hides the motion follows no model closely, so the aid is trusted as far as
            // the real error says.
            AidErrors At(double[] point) =>
                errors with
                {
                    Noise = errors.Noise * Math.Exp(point[0]),
                    BiasDrift = errors.BiasDrift * Math.Exp(point[1]),
                };
            double Cost(double[] point) =>
                Math.Log(Misses(With(At(point)), aided).With) + (Prior * point.Sum(factor => factor * factor));
            errors = At(
                Evolution
                    .Minimise(
                        Cost,
                        from noise in (double[])[0, 1, 2]
                        from drift in (double[])[0, -2, -4]
                        select (double[])[noise, drift],
                        [0.5, 1],
                        Generations
                    )
                    .Point
            );
        }

        (double with, double without) = Misses(With(errors), aided);
        string lateness = -relation.Delay > 2 * rowPeriod ? $" It comes {-relation.Delay:G2} s late." : "";
        return with <= Tie * without
            ? (With(errors), aided)
            : (
                With(errors) with
                {
                    Delay = 0,
                    Objection = $"{position.Feed.Name} is followed better without it.{lateness}",
                },
                position
            );
    }

    private static double RoughnessOf(double[] readings) =>
        Math.Clamp(
            readings.Min() == readings.Max()
                ? 0
                : Math.Max(Roughness.Noise(readings, 2), Roughness.Resolution(readings) / Math.Sqrt(12)),
            1e-6 * Math.Max(readings.MaximumAbsolute(), 1e-15),
            1e25
        );

    private string DoesNotFollow(Relation relation) =>
        relation.ExplainedBy(-1) > Helpful
            ? $"it seems to have the wrong sign, beside {position.Feed.Name}. Record larger moves, and the fit can put that right."
            : $"this log does not show {position.Feed.Name} following it. Check its column and its unit, and record moves that are larger than that sensor's errors, or fit with --truth.";

    /// <summary>
    /// The aid shows which part of the readings is motion, so the motion is fitted anew for the times
    /// when the aid is lost.
    /// </summary>
    private Candidate WithSensor(Candidate sensor) =>
        new MotionFit(
            position.Alone.Log!,
            SensorErrors.Known(sensor with { SlowDrift = position.Alone.Model.SlowDrift }),
            null
        )
            .Choose(EstimatorKind.Adaptive, position.Alone.Model)
            .Model;

    /// <summary>
    /// The squares by which the readings, or the true values if there are any, are missed with the aid and without.
    /// </summary>
    private (double With, double Without) Misses(FittedFeed feed, PositionFit aided)
    {
        FittedFeed sensor = aided.Feed with
        {
            Conversion = Conversion.None,
            Bias = null,
            IsBackup = false,
            Codes = aided.Alone.FailureCodes,
        };
        double with = 0,
            without = 0,
            turn = aided.Alone.Turns?.Length ?? 0;
        new FusedFit(rowPeriod, 0, [sensor, feed], 0).Run(
            log.Log.Intervals,
            [position.Log.OnEveryRow, log.Log.Readings],
            (estimator, row) =>
            {
                SensorTrack track = estimator.Tracks[0];
                if (log.Log.Truths is { } truths && track.Aided!.IsAided && double.IsFinite(truths[row]))
                {
                    with += Math.Pow(Circle.Difference(track.Position, truths[row], turn), 2);
                    without += Math.Pow(Circle.Difference(track.Alone.State(0), truths[row], turn), 2);
                }
                else if (log.Log.Truths is null && track.Status != SampleStatus.Missing && track.Aided!.IsAided)
                {
                    // Spikes are missed alike by both, and must not drown the rest.
                    with += Math.Min(Math.Pow(track.Aided.Innovation, 2), 25 * track.Noise);
                    without += Math.Min(Math.Pow(track.Alone.Innovation, 2), 25 * track.Noise);
                }
            }
        );
        return (with, without);
    }
}
