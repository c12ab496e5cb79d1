using EdgeEstimator.Design.Estimating.Plane;
using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Logs;
using EdgeEstimator.Maths;
using EdgeEstimator.Plane;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Plane;

/// <summary>
/// Fits one adaptive model to both level coordinates, laid end to end, so that it serves a target that goes any way.
/// </summary>
internal sealed record FixesFit : Fit
{
    /// <summary>About how long a satellite receiver's error lasts.</summary>
    private const double WanderSeconds = 40;
    private const int FewestFixes = 20;

    private readonly FittedModel _fitted;
    private readonly string[] _axes;
    private readonly int _rows;

    /// <param name="columns">What the coordinates are called.</param>
    /// <param name="moving">Each coordinate.</param>
    /// <param name="still">The same at rest, if there is such a log.</param>
    /// <param name="progress">Is told each stage.</param>
    public FixesFit(IReadOnlyList<LogColumn> columns, Recording[] moving, Recording[]? still, Action<string>? progress)
    {
        bool isOnGlobe = columns.Any(column => column.Axis is "latitude" or "longitude");
        if (
            isOnGlobe
            && (
                (columns[0].Axis, columns[1].Axis) is not ("latitude", "longitude")
                || columns[0].Unit == "rad"
                || Math.Abs(Middle(moving[0].Readings)) > 90
                || Math.Abs(Middle(moving[1].Readings)) > 360
            )
        )
        {
            throw new InputException(
                "A place on the globe needs a latitude and a longitude, in degrees with decimals, as in 48.1173."
            );
        }

        (_axes, _rows) = (
            (isOnGlobe ? PlaneDesign.OnGlobe : PlaneDesign.Flat)[..columns.Count],
            moving[0].Readings.Length
        );
        Recording both = EndToEnd(moving, isOnGlobe);
        FittedModel fitted = ModelFitter.Fit(
            both,
            new FitRequest(null, EstimatorKind.Adaptive)
            {
                Still = still is null ? null : EndToEnd(still, isOnGlobe),
                Progress = progress,
            }
        );

        // A vehicle's corners are rare and far sharper than its other motion, and none of them may be rejected.
        Motions motions = fitted.Model.Motions;
        double corner =
            (SharpestCorner(both, fitted.Period) - (2 * fitted.Model.SensorNoise)) / (2 * Math.Pow(fitted.Period, 1.5));
        motions = corner > motions.Sudden ? motions with { Sudden = corner } : motions;

        // A receiver's error always wanders, though one log shows that only as creep, if at all.
        Drift? drift = fitted.Model.Drift;
        double wander =
            isOnGlobe && moving[0].Truths is null && still is null
                ? Math.Max(motions.Rest * Math.Sqrt(WanderSeconds / 2), 2 * fitted.Model.SensorNoise)
                : 0;
        if (wander > (drift?.Deviation ?? 0))
        {
            (drift, motions) = (new Drift(wander, WanderSeconds), motions with { Rest = motions.Rest / 100 });
        }

        _fitted = fitted with
        {
            Turns = null,
            FailureCodes = [],
            Missing = 0,
            Coded = 0,
            Outliers = 0,
            Model = fitted.Model with { Motions = motions, Drift = drift, FailsToZero = true, DetectsStuck = true },
        };
    }

    public override IEnumerable<string> Remarks => _fitted.Remarks;

    public override FitFinding?[] Findings => [];

    public override string ToToml(string source, string? unit)
    {
        var text = new ModelText($"Fitted to {_rows} rows of {source}.", _axes[0] == "x" ? unit : "m");
        text.Key("period", ModelText.Time(_fitted.Period));
        text.Section("position");
        text.Key("axes", ModelText.List(_axes.Select(ModelText.Quoted)));
        _fitted.WritePlant(text);
        text.Section("sensor");
        _fitted.WriteSensor(text);
        text.Section("estimator");
        _fitted.WriteJumpReadings(text);
        return text.ToString();
    }

    /// <summary>The greatest second difference that lasts for four rows. A spike's or a jump's changes its sign sooner.</summary>
    private static double SharpestCorner(Recording log, double period)
    {
        double Step(int row) =>
            log.Intervals[row] > period / 2
                ? (log.Readings[row] - log.Readings[row - 1]) * period / log.Intervals[row]
                : double.NaN;
        double[] bends = [.. Enumerable.Range(2, log.Readings.Length - 2).Select(row => Step(row) - Step(row - 1))];
        return Enumerable
            .Range(0, Math.Max(bends.Length - 3, 0))
            .Select(row => bends[row..(row + 4)])
            .Where(run => !double.IsNaN(run.Sum()))
            .Select(run => Math.Max(run.Min(), -run.Max()))
            .DefaultIfEmpty()
            .Max();
    }

    private static double Middle(IEnumerable<double> values) =>
        values.Where(value => double.IsFinite(value) && value != 0).Order().ToArray() is [_, ..] sorted
            ? sorted[sorted.Length / 2]
            : 0;

    private static Recording EndToEnd(Recording[] axes, bool isOnGlobe)
    {
        (double north, double east) = (Middle(axes[0].Readings), Middle(axes[1].Readings));
        double Length(int axis, double value) =>
            !isOnGlobe ? value
            : axis == 0 ? (value - north) * Globe.MetresNorth(north)
            : Circle.Difference(value, east, 360) * Globe.MetresEast(north);
        double[] Readings(int axis) =>
            [
                .. axes[0]
                    .Readings.Zip(axes[1].Readings, (x, y) =>
                        double.IsNaN(x + y) || (x, y) == (0, 0) ? double.NaN : Length(axis, axis == 0 ? x : y)
                    ),
            ];
        (double[] first, double[] second) = (Readings(0), Readings(1));

        // Where most fixes come several times over, the log is quicker than its receiver.
        bool IsNew(int row) => row == 0 || !(first[row] == first[row - 1] && second[row] == second[row - 1]);
        int[] news = [.. Enumerable.Range(0, first.Length).Where(IsNew)];
        bool repeats =
            news.Length > FewestFixes && news.Zip(news.Skip(1), (one, next) => (double)next - one).Median() >= 2;
        foreach (int row in Enumerable.Range(0, repeats ? first.Length : 0).Except(news))
        {
            first[row] = second[row] = double.NaN;
        }

        double period = SortedLog.PeriodOf(axes[0].Intervals),
            shift = first.Where(double.IsFinite).TakeLast(3).Median() - second.Where(double.IsFinite).Take(3).Median();
        return new Recording(
            axes[0].Source,
            [.. axes[0].Intervals, period, .. axes[0].Intervals.Skip(1)],
            [.. first, .. second.Select(value => value + shift)]
        )
        {
            Truths = axes[0].Truths is { } truths
                ?
                [
                    .. truths.Select(value => Length(0, value)),
                    .. axes[1].Truths!.Select(value => Length(1, value) + shift),
                ]
                : null,
        }.AtOwnRate(period);
    }
}
