using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting.Fusing;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Tests.Fitting;

namespace EdgeEstimator.Tests.Fusion;

/// <summary>A target at 50 Hz, and columns of sensors that watch it.</summary>
internal sealed class Rig(Func<double, double> place, int seed = 1, int rows = 3000)
{
    public const double Period = 0.02;

    private const int Unscored = 200;

    private readonly List<(Measure Measure, double[] Readings)> _columns = [];

    public Random Random { get; } = new(seed);

    public static double Sway(double time) => 600 + (200 * Math.Sin(0.9 * time)) + (80 * Math.Sin(2.1 * time));

    /// <summary>Rests for two seconds, and glides for one.</summary>
    public static double Hand(double time)
    {
        static double Stop(double index) => 600 + (300 * Math.Sin(2.4 * index));
        double u = Math.Max((time % 3) - 2, 0);
        return double.Lerp(Stop(Math.Floor(time / 3)), Stop(Math.Floor(time / 3) + 1), u * u * (3 - (2 * u)));
    }

    public static double Steps(double time) => 600 + (300 * Math.Sin(2.4 * Math.Floor(time / 3)));

    /// <param name="noise">The sensor's standard deviation.</param>
    /// <param name="spoil">Is given the time and the good reading.</param>
    public Rig Position(double noise, Func<double, double, double>? spoil = null) =>
        Add(Measure.Position, place, noise, spoil);

    public Rig Rate(double noise, Func<double, double, double>? spoil = null) =>
        Add(Measure.Rate, time => (place(time + Period) - place(time)) / Period, noise, spoil);

    public Rig Acceleration(double noise, Func<double, double, double>? spoil = null) =>
        Add(
            Measure.Acceleration,
            time =>
                (place(time + (1.5 * Period)) - (2 * place(time + (0.5 * Period))) + place(time - (0.5 * Period)))
                / (Period * Period),
            noise,
            spoil
        );

    public Rig Add(
        Measure measure,
        Func<double, double> signal,
        double noise,
        Func<double, double, double>? spoil = null
    )
    {
        _columns.Add(
            (
                measure,
                [
                    .. Enumerable
                        .Range(0, rows)
                        .Select(row => Random.Around(signal(row * Period), noise))
                        .Select((reading, row) => spoil?.Invoke(row * Period, reading) ?? reading),
                ]
            )
        );
        return this;
    }

    public FusedFit Fit(Rig? still = null, bool knowsTruth = false) =>
        FusionFitter.Fit([
            .. _columns.Select(
                (column, i) =>
                    new FeedLog(
                        $"column {i + 1}",
                        column.Measure,
                        LogOf(i) with
                        {
                            Truths = knowsTruth ? Truths() : null,
                        },
                        still?.LogOf(i)
                    )
            ),
        ]);

    public Result Fused(Rig? still = null, bool knowsTruth = false) =>
        Run(Model.Parse(Fit(still, knowsTruth).ToToml("log", null)));

    /// <summary>What the tool makes of one position column, with no other.</summary>
    public Result Alone(int column = 0) =>
        Run(
            Model.Parse(
                ModelFitter.Fit(LogOf(column), new FitRequest(Estimator: EstimatorKind.Adaptive)).ToToml("log", null)
            ),
            column
        );

    public Result Run(string toml) => Run(Model.Parse($"period = \"20 ms\"\n{toml}"));

    public Result Run(Model model, int firstColumn = 0)
    {
        Estimator estimator = model.CreateEstimator();
        double turn = model.Definition.Sensor.Turn;
        var steps = new List<Step>();
        foreach ((int row, double truth) in Truths().Index())
        {
            estimator.Update(
                [.. _columns.Skip(firstColumn).Take(model.Info.ChannelCount).Select(column => column.Readings[row])],
                null
            );
            steps.Add(
                new Step(
                    Maths.Circle.Difference(estimator.State(0), truth, turn),
                    estimator.Deviation(0),
                    [.. estimator.ChannelStatuses ?? []]
                )
            );
        }

        return new Result(estimator, steps[Unscored..]);
    }

    /// <summary>The error of the usual complementary filter, on the first two columns.</summary>
    public double TwoLineError()
    {
        (double[] tilts, double[] rates) = (_columns[0].Readings, _columns[1].Readings);
        double angle = tilts[0];
        double Miss(double truth, int row) =>
            (angle = (0.98 * (angle + (rates[Math.Max(row - 1, 0)] * Period))) + (0.02 * tilts[row])) - truth;
        return Math.Sqrt(Truths().Select(Miss).ToArray().Skip(Unscored).Average(miss => miss * miss));
    }

    public string Csv() =>
        $"time,{string.Join(',', _columns.Select((_, i) => $"c{i}"))}\n"
        + string.Concat(
            Enumerable
                .Range(0, rows)
                .Select(row =>
                    FormattableString.Invariant(
                        $"{row * Period:F2},{string.Join(',', _columns.Select(column => FormattableString.Invariant($"{column.Readings[row]:F4}")))}\n"
                    )
                )
        );

    /// <summary>What tells the tool which column of that text is what.</summary>
    public IEnumerable<string> Options() =>
        _columns.SelectMany(
            (column, i) => new[] { ((string[])["--value", "--rate", "--acceleration"])[(int)column.Measure], $"c{i}" }
        );

    public double[] Truths() => [.. Enumerable.Range(0, rows).Select(row => place(row * Period))];

    private Recording LogOf(int column) =>
        new($"column {column + 1}", [0, .. Enumerable.Repeat(Period, rows - 1)], _columns[column].Readings);

    internal sealed record Step(double Error, double Deviation, SampleStatus[] Statuses);

    internal sealed record Result(Estimator Estimator, List<Step> Steps)
    {
        public double Error => Math.Sqrt(Steps.Average(step => step.Error * step.Error));

        public double LargestError => Steps.Max(step => Math.Abs(step.Error));

        public double Coverage => Steps.Average(step => Math.Abs(step.Error) <= 2 * step.Deviation ? 1.0 : 0);

        public int Count(int channel, SampleStatus status) => Steps.Count(step => step.Statuses[channel] == status);
    }
}
