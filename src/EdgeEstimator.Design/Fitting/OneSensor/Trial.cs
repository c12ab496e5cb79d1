using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Runs candidates over a log as it is, false readings and all, and scores them on the readings that hindsight kept.
/// </summary>
internal sealed class Trial
{
    /// <summary>Errors that last up to about this many readings can be told from motion.</summary>
    private const int FarthestLead = 24;

    /// <summary>The next reading favours a filter that chases the sensor's error, so it counts for less than those further on.</summary>
    private const double NextWeight = 0.4;

    /// <summary>Beyond this many rows to a step, forecasts would not fit into the stretches of an excerpt.</summary>
    public const int LongestDwell = 60;

    /// <summary>The rows that any filter needs to find its feet.</summary>
    private const int SettlingRows = 8;

    /// <summary>
    /// A good reading that the filter did not foresee costs as much as one in a hundred falling
    /// anywhere in the log's range.
    /// </summary>
    private const double StrayShare = 0.01;

    private readonly Series _raw;
    private readonly bool[] _scored;
    private readonly bool[] _settling;
    private readonly Forecasts _near;
    private readonly Forecasts _middle;
    private readonly Forecasts _far;
    private readonly double _strayDensity;

    /// <param name="raw">The log, or stretches of it.</param>
    /// <param name="clean">The same rows, as hindsight sorted them.</param>
    /// <param name="noise">The deviation of a good reading.</param>
    /// <param name="jumpReadings">The readings that confirm a jump, before which no filter can follow it.</param>
    public Trial(Series raw, Series clean, double noise, int jumpReadings)
    {
        _raw = raw;
        _scored = new bool[raw.Count];
        _settling = new bool[raw.Count];
        double sinceReading = 0;
        for (int row = 0, unsettled = Math.Min(SettlingRows, raw.Count / 4); row < raw.Count; row++)
        {
            sinceReading += raw.Intervals[row];
            unsettled =
                raw.Breaks[row] ? SettlingRows
                : clean.Breaks[row] ? Math.Max(unsettled, sinceReading > jumpReadings * raw.Period ? 1 : jumpReadings)
                : unsettled;
            bool good = !double.IsNaN(clean.Readings[row]);
            _settling[row] = unsettled > 0;
            _scored[row] = good && !_settling[row];
            unsettled -= good ? 1 : 0;
            sinceReading = double.IsNaN(raw.Readings[row]) ? sinceReading : 0;
        }

        Rows = _scored.Count(scored => scored);
        double[] kept = [.. clean.Readings.Where(double.IsFinite).DefaultIfEmpty()];

        // A coarse sensor shows slow motion only from one of its steps to the next, so forecasts
        // must reach across some.
        int dwell = Math.Min(Roughness.Dwell(kept), Math.Clamp(raw.Count / 40, 1, LongestDwell));
        _near = new Forecasts(clean, _scored, 1, 3 * dwell, noise);
        _middle = new Forecasts(clean, _scored, 2, Math.Max(FarthestLead / 2, 3 * dwell), noise);
        _far = new Forecasts(clean, _scored, 2, Math.Max(FarthestLead, 3 * dwell), noise);
        SharpestBend =
            Enumerable
                .Range(2, Math.Max(raw.Count - 2, 0))
                .Where(row => _scored[row] && _scored[row - 1] && _scored[row - 2])
                .Select(row => Math.Abs(raw.Readings[row] - (2 * raw.Readings[row - 1]) + raw.Readings[row - 2]))
                .DefaultIfEmpty()
                .Max() / 2;
        _strayDensity = StrayShare / Math.Max(kept.Max() - kept.Min(), 100 * noise);
    }

    /// <summary>Half the largest second difference of the good readings, which no sudden motion need exceed.</summary>
    public double SharpestBend { get; }

    /// <summary>Each reading less its true value. Where it is known, estimators are compared by that.</summary>
    public Series? Errors { get; init; }

    public int Rows { get; }

    /// <summary>
    /// For an adaptive candidate: the negative log-likelihood of the next reading, and the error of
    /// forecasts further ahead.
    /// </summary>
    public double Cost(Candidate candidate, bool isFar)
    {
        Forecasts.Tally tally = (isFar ? _far : _middle).Begin();
        double logLikelihood = 0;
        candidate.Run<AdaptiveEstimator>(_raw, EstimatorKind.Adaptive, (filter, row, _) =>
        {
            logLikelihood += LogDensity(filter, row);
            if (tally.Lead(row) is { } seconds)
            {
                tally.Add(row, Forecast(candidate, filter, seconds));
            }
        });
        return tally.LogError - ((isFar ? NextWeight : 1) * logLikelihood);
    }

    /// <summary>The mean log-likelihood of a good reading, given those before.</summary>
    public double LogLikelihood(Candidate candidate, EstimatorKind estimator)
    {
        double sum = 0;
        candidate.Run<Estimator>(_raw, estimator, (filter, row, _) => sum += LogDensity(filter, row));
        return sum / Math.Max(Rows, 1);
    }

    /// <summary>Whether the robust filter fuses all but one in a thousand of the good readings.</summary>
    public bool RejectsLittle(Candidate candidate)
    {
        int rejected = 0;
        candidate.Run<Estimator>(_raw, EstimatorKind.Robust, (_, row, status) =>
            rejected += _scored[row] && status != SampleStatus.Ok ? 1 : 0
        );
        return 1000 * rejected <= Rows;
    }

    /// <summary>
    /// The error of a candidate's forecasts just ahead, by which estimators of different kinds can be compared.
    /// </summary>
    public double Error(Candidate candidate, EstimatorKind estimator, bool isFar = false)
    {
        if (Errors is not null)
        {
            double squares = 0;
            candidate.Run<Estimator>(_raw, estimator, (filter, row, _) => squares += SquaredError(filter, row));
            return Math.Sqrt(squares / _raw.Count);
        }

        Forecasts.Tally tally = (isFar ? _far : _near).Begin();
        (_, Plant plant, Sensor sensor, _) = candidate.Define(_raw.Period, estimator).WithDriftStates();
        var discretiser = new Discretiser(plant.Rates!);
        double Foretell(LinearFilter filter, double seconds)
        {
            // A drift is a state too, which State does not show.
            double[] a = discretiser.Over(seconds).A,
                state = [.. Enumerable.Range(0, plant.StateCount).Select(filter.CorrectedState)];
            return Enumerable
                .Range(0, state.Length)
                .Sum(i => sensor.C[0, i] * Matrices.Dot(a, i * state.Length, state, 0, state.Length));
        }

        candidate.Run<Estimator>(_raw, estimator, (filter, row, _) =>
        {
            if (tally.Lead(row) is { } seconds)
            {
                tally.Add(
                    row,
                    filter is AdaptiveEstimator adaptive
                        ? Forecast(candidate, adaptive, seconds)
                        : Foretell((LinearFilter)filter, seconds)
                );
            }
        });
        return tally.Error;
    }

    private static double Forecast(Candidate candidate, AdaptiveEstimator filter, double seconds) =>
        filter.State(0)
        + (filter.State(1) * seconds)
        + (candidate.Drift is { } drift ? filter.Estimate.Drift * Math.Exp(-seconds / drift.Seconds) : 0);

    private double LogDensity(Estimator estimator, int row) =>
        !_scored[row]
            ? 0
            : Math.Log(
                _strayDensity
                    + estimator switch
                    {
                        AdaptiveEstimator { IsTracking: true } adaptive => adaptive.Density,
                        LinearFilter linear => Normal.PDF(
                            0,
                            Math.Sqrt(linear.InnovationVariance(0)),
                            linear.Innovation(0)
                        ),
                        _ => 0,
                    }
            );

    private double SquaredError(Estimator filter, int row) =>
        Errors?.Readings[row] is { } error && !double.IsNaN(error) && !_settling[row]
            ? Math.Pow(filter.State(0) - _raw.Readings[row] + error, 2)
            : 0;
}
