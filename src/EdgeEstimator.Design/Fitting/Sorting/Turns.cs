using System.Numerics;
using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>The span after which readings wrap, as an angle or a counter does, and where it begins.</summary>
internal sealed record Turns(double Start, double Length)
{
    /// <summary>The rows around the leaps that are looked at. More would not change the answer.</summary>
    private const int MostRows = 6000;

    /// <summary>
    /// By how much a wrap must be likelier, as a logarithm. One clean crossing of the seam gains about twice as much.
    /// </summary>
    private const double Handicap = 12;

    /// <summary>Readings that are rounded for printing may lie this share of a turn outside it.</summary>
    private const double Slack = 1e-3;

    /// <summary>
    /// False readings have favourite places, so their density is taken from a histogram of so many bins.
    /// </summary>
    private const int Bins = 32;

    private static readonly Turns[] Angles =
    [
        new(0, 360),
        new(-180, 360),
        new(0, 2 * Math.PI),
        new(-Math.PI, 2 * Math.PI),
    ];

    public bool IsAngle => Angles.Contains(this);

    /// <summary>The turn that makes a log likeliest; null if it is likelier with none.</summary>
    public static Turns? Find(Series series)
    {
        Series present = series.Compact();
        double[] readings = present.Readings,
            steps = Roughness.Steps(readings);
        double least = readings.Min(),
            most = readings.Max();
        bool MayWrap(Turns turns) =>
            least > turns.Start - (Slack * turns.Length)
            && most < turns.Start + ((1 + Slack) * turns.Length)
            && steps.Any(step => Math.Abs(step) > 0.5 * turns.Length);
        Turns[] rivals = [.. Angles.Concat(readings.All(double.IsInteger) ? Counters(least, most) : []).Where(MayWrap)];
        if (rivals.Length == 0)
        {
            return null;
        }

        Series seen = present.Around(
            row => row > 0 && Math.Abs(steps[row - 1]) > 0.5 * rivals.Min(turns => turns.Length),
            MostRows
        );
        (Turns best, double score) = rivals
            .Select(turns => (Turns: turns, Score: LogLikelihood(seen, turns)))
            .MaxBy(rival => rival.Score);
        return score > LogLikelihood(seen, null) + Handicap && best.HasTrack(seen) ? best : null;
    }

    /// <summary>
    /// Adds whole turns so that the readings run on. It follows a track with a velocity, so that neither a spike nor
    /// speed can add a turn.
    /// </summary>
    public Series Unwrap(Series series)
    {
        double[] unwrapped = new double[series.Count];
        double track = double.NaN,
            velocity = 0;
        Follow(series, this, (filter, row, _) =>
        {
            double reading = series.Readings[row],
                expected = track + (velocity * series.Intervals[row]);
            track = double.IsNaN(track) ? reading : expected + Circle.Difference(filter.State(0), expected, Length);

            // Each reading stays exactly itself and some whole turns, so that repeats are still repeats.
            unwrapped[row] = reading + (Length * Math.Round((track - reading) / Length));
            velocity = filter.State(1);
        });
        return series with { Readings = unwrapped };
    }

    /// <summary>The smallest counter without a sign, and the smallest with one, that holds the readings.</summary>
    private static IEnumerable<Turns> Counters(double least, double most)
    {
        const double Smallest = 16,
            Largest = 1L << 52;
        static double Holding(double size) =>
            BitOperations.RoundUpToPowerOf2((ulong)Math.Clamp(size, Smallest / 2, Largest));
        double half = Holding(Math.Max(most + 1, -least));
        return half < Smallest && least >= 0 ? [] : [least >= 0 ? new Turns(0, half) : new Turns(-half, 2 * half)];
    }

    /// <summary>
    /// The likelihood of the readings as a track that the adaptive estimator follows, with false readings beside it.
    /// </summary>
    private static double LogLikelihood(Series series, Turns? turns)
    {
        double least = series.Readings.Min(),
            width = (series.Readings.Max() - least) * (1 + 1e-9) / Bins;
        int Bin(int row) => (int)((series.Readings[row] - least) / width);
        double[] densities = new double[series.Count],
            strays = new double[Bins];
        Follow(series, turns, (filter, row, status) =>
        {
            densities[row] = status == SampleStatus.Ok && filter.IsTracking ? filter.Density : 0;
            strays[Bin(row)] += status == SampleStatus.Ok ? 0 : 1;
        });

        // Each false reading is left out of its own histogram, or a jump's would explain themselves.
        double Stray(int row) =>
            (Math.Max(strays[Bin(row)] - (densities[row] == 0 ? new AdaptiveSettings().JumpReadings : 0), 0) + 0.1)
            / (series.Count * width);
        return Enumerable
            .Range(0, series.Count)
            .Sum(row => Math.Log((densities[row] * (1 - (strays.Sum() / (series.Count + 1)))) + Stray(row)));
    }

    /// <summary>
    /// Whether most new readings are foretold to within a tenth of a turn. A dead sensor's never are.
    /// </summary>
    private bool HasTrack(Series series)
    {
        int lead = 0;
        Follow(series, this, (filter, row, status) => lead +=
                row == 0 || series.Readings[row] == series.Readings[row - 1] ? 0
                : status == SampleStatus.Ok && Math.Abs(filter.Innovation) < 0.1 * Length ? 1
                : -1);
        return lead > 0
            && !series
                .Readings.CountBy(reading => reading)
                .Any(value =>
                    value.Key != 0 && FailureCodes.IsCustomary(value.Key) && value.Value > 0.85 * series.Count
                );
    }

    private static void Follow(Series series, Turns? turns, Action<AdaptiveEstimator, int, SampleStatus> observe)
    {
        ModelDefinition definition = new Candidate(PlantKind.ConstantVelocity, 0, 1)
        {
            FailsToZero = false,
            DetectsStuck = false,
        }.Define(series.Period, EstimatorKind.Adaptive);
        Sensor sensor = definition.Sensor with
        {
            LearnsNoise = true,
            Turn = turns?.Length ?? 0,
            Range = turns is null
                ? null
                : (turns.Start - (Slack * turns.Length), turns.Start + ((1 + Slack) * turns.Length)),
        };
        Candidate.Run(definition with { Sensor = sensor }, series, observe);
    }
}
