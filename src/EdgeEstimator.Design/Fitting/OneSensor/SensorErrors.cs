using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// A sensor's errors, learnt where the target's place is known: from a log at rest, or from true values. They are white
/// noise and up to two drifts, since a log in motion cannot tell a drift from the motion.
/// </summary>
internal sealed class SensorErrors
{
    /// <summary>
    /// The noises are searched on the first rows. The drifts are then made up to the variance of the whole.
    /// </summary>
    private const int SearchRows = 5000;
    private const int Generations = 40;

    /// <summary>
    /// By how much none, one and two drifts must raise the log-likelihood. Chance gives 6 once in 400 logs. Two need
    /// less than one: an error that wanders at all seldom does so at one pace, and a short log cannot prove the slower.
    /// </summary>
    private static readonly double[] Handicaps = [0, 8, 6];

    /// <summary>
    /// An error beyond this many deviations is a false reading. A drift or a burst of noise does not get so far.
    /// </summary>
    private const double FalseBeyond = 8;

    /// <summary>Readings that spread over this many times their jitter more often show motion than drift.</summary>
    private const double Restless = 10;

    private SensorErrors(Series errors, double leastNoise, double bias)
    {
        bool[] isFalse = FindFalse(errors.Readings, leastNoise);
        Series good = errors.Blank(row => isFalse[row]).Compact();
        double variance = ArrayStatistics.PopulationVariance(good.Readings),
            seconds = good.Intervals.Sum();
        Candidate found =
            variance > leastNoise * leastNoise
                ? Search(good.Excerpt(SearchRows, 1), leastNoise)
                : new(PlantKind.RandomWalk, 0, leastNoise);

        // What the likeliest model leaves of the variance is slower than it could see, and so is a bias.
        double explained = Square(found.SensorDeviation);
        bool isShort = variance > (1 + (3 / Math.Sqrt(good.Count))) * explained,
            isBiased = Square(bias) > 9 * variance / good.Count;
        double lacking = (isShort ? variance - explained : 0) + (isBiased ? Square(bias) : 0);
        Drift slow = found.SlowDrift ?? new Drift(0, Math.Max(seconds, errors.Period));
        slow = slow with { Deviation = Math.Sqrt(slow.Variance + lacking) };
        Model = lacking == 0 ? found : found with { SlowDrift = slow };
        string parts =
            Deviation > Model.SensorNoise
                ? $", of which {Model.SensorNoise:G3} is jitter and the rest wanders"
                : ", all of it jitter";
        string offset = isBiased
            ? $" That includes an offset: on average it reads {Math.Abs(bias):G3} too {(bias > 0 ? "high" : "low")}, which you can take off the readings."
            : "";
        Summary =
            $"A good reading errs by {Deviation:G3}{parts}, and {isFalse.Count(flag => flag)} readings of the calibration were false.{offset} The standard deviations allow for this.";
    }

    /// <summary>A candidate whose sensor is this one. Its plant means nothing.</summary>
    public Candidate Model { get; }

    /// <summary>What was learnt, for the user.</summary>
    public string Summary { get; private set; }

    /// <summary>How many readings should agree on a jump, by the false runs at rest.</summary>
    public int JumpReadings { get; private init; }

    /// <summary>Failure codes that the log at rest shows.</summary>
    public double[] Codes { get; private init; } = [];

    /// <summary>The wrap of either log. A compass that rests at north may be the only one to show it.</summary>
    public Turns? Turns { get; private init; }

    public bool FailsToZero { get; private init; }

    /// <summary>The standard deviation of a good reading's whole error.</summary>
    public double Deviation => Model.SensorDeviation;

    /// <summary>The errors of two sensors together, from the differences between them.</summary>
    public static SensorErrors Between(Series differences, double leastNoise) => new(differences, leastNoise, bias: 0);

    /// <exception cref="InputException">The log at rest is too short.</exception>
    public static SensorErrors AtRest(Recording still, SortedLog moving)
    {
        var series = new Series(still.Intervals, still.Readings, SortedLog.PeriodOf(still.Intervals));
        series = series.Blank(row =>
            !ReadingScreen.IsSane(still.Readings[row]) || moving.Codes.Contains(still.Readings[row])
        );
        double[] readings = Require(
            series,
            still.Source,
            "usable readings",
            "Record the sensor at rest for about a minute."
        );

        // A value that the target passes through in motion is no code, whatever it was at rest.
        double[] travelled = moving.Clean.Compact().Readings;
        Account? account = readings.Min() == readings.Max() ? null : new Account(series, mayWrap: moving.Turns is null);
        Turns? turns = moving.Turns ?? account?.Turns;
        double turn = turns?.Length ?? 0;
        double[] codes =
        [
            .. (account?.Codes ?? []).Where(code => turn == 0 && (code < travelled.Min() || code > travelled.Max())),
        ];
        readings = [.. readings.Where(reading => !codes.Contains(reading))];
        double[] first = [.. readings.Take(100)];
        double Loneliness(double reading) => first.Sum(other => Math.Abs(Circle.Difference(other, reading, turn)));
        double place = turn == 0 ? readings.Median() : first.MinBy(Loneliness);
        double Error(double reading) =>
            double.IsNaN(reading) || codes.Contains(reading) ? double.NaN : Circle.Difference(reading, place, turn);
        double leastNoise = moving.LeastNoise;
        series = series with { Readings = [.. series.Readings.Select(Error)] };
        var errors = new SensorErrors(series, leastNoise, bias: 0)
        {
            Codes = codes,
            Turns = turns,
            JumpReadings =
                account?.JumpReadings(account.IsSilentAtZero) is int wait && wait > Leaps.UsualWait ? wait : 0,
            FailsToZero = turn == 0 && account is { IsSilentAtZero: true },
        };
        double spread = ArrayStatistics.PopulationStandardDeviation(travelled),
            roughness = Math.Max(Roughness.Noise(travelled, 3), leastNoise);
        bool isFrozen =
            readings.Min() == readings.Max()
            && Roughness.Steps(travelled).Count(step => step == 0) < 0.1 * travelled.Length
            && roughness > Restless * leastNoise;
        if (isFrozen || errors.Model.SensorNoise > Math.Max(Restless * roughness, spread))
        {
            string sign = isFrozen
                ? "never change, while the sensor is noisy"
                : $"jitter by {errors.Model.SensorNoise:G3}, and only by about {roughness:G3}";
            throw new InputException(
                $"The readings of {still.Source} {sign} in the other log, so they show no working sensor. Check its wiring and the unit, and record it at rest again."
            );
        }

        if (errors.Deviation > Math.Max(Restless * errors.Model.SensorNoise, 0.5 * spread))
        {
            errors.Summary +=
                $"\nwarning: the readings of {still.Source} wander almost as far as those of the log itself. If the target moved meanwhile, record it again at rest.";
        }

        return errors;
    }

    /// <exception cref="InputException">Too few rows have both a reading and a true value.</exception>
    public static SensorErrors AgainstTruth(SortedLog log, string source)
    {
        double[] errors = Require(log.Errors!, source, "rows with both a reading and a true value", "Check --truth.");
        bool[] isFalse = FindFalse(errors, log.LeastNoise);
        double[] good = [.. errors.Where((_, row) => !isFalse[row])];
        if (errors.All(error => error == 0))
        {
            throw new InputException(
                $"In {source} the true values are the readings themselves. Give --truth another column than --value."
            );
        }

        // Where the target travels, taking away a true value must leave less than there was.
        double[] readings = [.. log.Raw.Readings.Where((_, row) => double.IsFinite(log.Errors!.Readings[row]))];
        readings = [.. readings.Where((_, row) => !isFalse[row])];
        double spread = ArrayStatistics.PopulationStandardDeviation(readings),
            left = ArrayStatistics.PopulationStandardDeviation(good) / spread;
        bool travels = spread > Restless * Math.Max(Roughness.Noise(readings, 2), log.LeastNoise);
        bool isProportional =
            Math.Abs(Correlation.Pearson(readings, readings.Zip(good, (reading, error) => reading - error))) > 0.95;
        if (travels && left > (isProportional ? 0.5 : 1.5))
        {
            throw new InputException(
                $"In {source} the true values do not move as the readings do. Check that --truth is the same quantity as --value, in the same unit and with the same sign."
            );
        }

        var found = new SensorErrors(log.Errors!, log.LeastNoise, good.Average());
        found.Summary +=
            travels && left > 0.9
                ? "\nwarning: the true values explain almost none of the readings' changes. Unless the target was at rest, check --truth."
                : "";
        return found;
    }

    /// <summary>Which errors lie too far from the bulk to be noise.</summary>
    public static bool[] FindFalse(double[] errors, double leastNoise)
    {
        double[] known = [.. errors.Where(double.IsFinite)];
        double middle = known.Median();

        // Half of a Gaussian's values lie within 0.674 deviations.
        double deviation = Math.Max(known.Select(error => Math.Abs(error - middle)).Median() / 0.674, leastNoise);
        return [.. errors.Select(error => Math.Abs(error - middle) > FalseBeyond * deviation)];
    }

    private static double Square(double value) => value * value;

    private static double[] Require(Series series, string source, string what, string advice)
    {
        double[] present = [.. series.Readings.Where(double.IsFinite)];
        return present.Length >= SortedLog.LeastReadings
            ? present
            : throw new InputException(
                $"{source} has {present.Length} {what}: too few to learn the sensor from, which takes at least {SortedLog.LeastReadings}. {advice}"
            );
    }

    /// <summary>
    /// A short log fits many pairs of drifts about equally well. Real sensors have flicker noise, which is as
    /// strong at one pace as at another, so the prior prefers two of one size, twenty times apart. Its deviation is
    /// a factor of two in each.
    /// </summary>
    private static double Improbability(Candidate sensor) =>
        sensor is { Drift: { } fast, SlowDrift: { } slow }
            ? Square(Math.Log(slow.Deviation / fast.Deviation)) + Square(Math.Log(slow.Seconds / fast.Seconds / 20))
            : 0;

    /// <summary>The likeliest of white noise alone, with one drift, and with two.</summary>
    private static Candidate Search(Series errors, double leastNoise)
    {
        double spread = Math.Max(ArrayStatistics.PopulationStandardDeviation(errors.Readings), leastNoise),
            period = errors.Period;
        double white = Math.Clamp(Roughness.Noise(errors.Readings, 2), leastNoise, spread),
            longest = Math.Max(0.5 * errors.Intervals.Sum(), period);

        // A point holds the logarithms of the noise, and of each drift's size and time. The unknown mean is
        // the filter's position.
        Candidate At(double[] point)
        {
            Drift[] drifts =
            [
                .. point
                    .Skip(1)
                    .Chunk(2)
                    .Select(logs => new Drift(
                        spread * Math.Clamp(Math.Exp(logs[0]), 1e-3, 1.5),
                        Math.Clamp(period * Math.Exp(logs[1]), period, longest)
                    ))
                    .OrderBy(drift => drift.Seconds),
            ];
            double noise = Math.Clamp(white * Math.Exp(point[0]), Math.Max(leastNoise, 0.2 * white), 2 * spread);
            return new Candidate(PlantKind.RandomWalk, 0, noise)
            {
                Drift = drifts.FirstOrDefault(),
                SlowDrift = drifts.ElementAtOrDefault(1),
            };
        }

        double Cost(double[] point) => Improbability(At(point)) - At(point).LogLikelihood(errors);
        double[] times = [1, 2.5, 4, 5.5];
        (double[] Point, double Cost)[] rivals =
        [
            ([Math.Log(spread / white)], Cost([Math.Log(spread / white)])),
            Evolution.Minimise(Cost, times.Select(time => (double[])[0, -0.2, time]), [0.2, 0.3, 0.7], Generations),
            Evolution.Minimise(
                Cost,
                from time in times[..3]
                from size in (double[])[-0.4, -1.2]
                select (double[])[0, size, time - 0.5, -0.4, time + 3],
                [0.2, 0.4, 0.6, 0.3, 0.7],
                Generations
            ),
        ];
        return At(rivals.MinBy(rival => rival.Cost + Handicaps[rival.Point.Length / 2]).Point);
    }
}
