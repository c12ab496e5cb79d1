using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Tests.Logs;

namespace EdgeEstimator.Tests.Fitting;

/// <summary>
/// A simulated log at a steady rate, which is fitted and replayed as the tool would. A truth of NaN is not scored.
/// </summary>
internal sealed class Drawn
{
    private readonly double _period;
    private readonly double[] _truths;

    /// <param name="rows">The length of the log.</param>
    /// <param name="period">The seconds between rows.</param>
    /// <param name="truth">The position at a time.</param>
    /// <param name="sensor">The reading of a position.</param>
    public Drawn(int rows, double period, Func<double, double> truth, Func<double, double> sensor)
    {
        _period = period;
        _truths = [.. Enumerable.Range(0, rows).Select(row => truth(row * period))];
        Log = new Recording("log", [0, .. Enumerable.Repeat(period, rows - 1)], [.. _truths.Select(sensor)]);
    }

    private Drawn(double period, double[] truths, Recording log) => (_period, _truths, Log) = (period, truths, log);

    public Recording Log { get; }

    public Recording WithTruths => Log with { Truths = _truths };

    /// <summary>The same log in another unit, from another zero, and by a slower clock.</summary>
    public Drawn Converted(double factor, double shift, double slower)
    {
        double[] Convert(double[] values) => [.. values.Select(value => shift + (factor * value))];
        var log = new Recording("log", [.. Log.Intervals.Select(time => slower * time)], Convert(Log.Readings));
        return new Drawn(slower * _period, Convert(_truths), log);
    }

    public Result Fit(Drawn? still = null, bool smooths = false)
    {
        FittedModel fitted = ModelFitter.Fit(Log, new FitRequest { Still = still?.Log });
        return Replay(Model.Parse(fitted.ToToml("log", null)), smooths, fitted);
    }

    public Result Replay(Model model, bool smooths = false, FittedModel? fitted = null)
    {
        var kept = new KeptRows(model.Info);
        var replay = new ReplayPass(model, smooths, [kept])
        {
            Findings = fitted?.Findings ?? [],
            Remarks = fitted?.Remarks ?? [],
        };
        Array.ForEach([.. Log.Intervals.Zip(Log.Readings)], row => replay.Take(0, row.First, [row.Second], null, []));
        replay.Finish();
        return new Result(this, model, kept.Rows, string.Join('\n', replay.Summary()));
    }

    internal sealed class Result(Drawn log, Model model, List<ReplayRow> rows, string summary)
    {
        public Model Model => model;

        public string Summary => summary;

        public double Turn => model.Definition.Sensor.Turn;

        public double[] PositionErrors(int from) => [.. Scored(from).Select(PositionError)];

        public double Error(int from) => Rms(from, PositionError);

        public double RawError(int from) => Rms(from, row => log.Log.Readings[row] - log._truths[row]);

        public double VelocityError(int from) =>
            Rms(from, row => rows[row].States[1] - ((log._truths[row] - log._truths[row - 1]) / log._period));

        public double LargestError(int from) => Scored(from).Max(row => Math.Abs(PositionError(row)));

        /// <summary>The share of errors within two deviations.</summary>
        public double Coverage(int from) =>
            Scored(from).Average(row => Math.Abs(PositionError(row)) <= 2 * rows[row].Deviations[0] ? 1.0 : 0);

        private double PositionError(int row) =>
            Turn == 0
                ? rows[row].States[0] - log._truths[row]
                : Math.IEEERemainder(rows[row].States[0] - log._truths[row], Turn);

        private IEnumerable<int> Scored(int from) =>
            Enumerable.Range(from, rows.Count - from).Where(row => !double.IsNaN(log._truths[row]));

        private double Rms(int from, Func<int, double> error) =>
            Math.Sqrt(Scored(from).Average(row => Math.Pow(error(row), 2)));
    }
}
