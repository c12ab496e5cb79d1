using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Decides what a calibration may change. A model that is built on the sensor's errors sees through them, but only if
/// they go on as they were. Unless the log bears that out, they only widen the deviations of the usual model.
/// </summary>
internal static class Calibration
{
    private const int Rows = 15_000;

    /// <summary>A sensor errs otherwise in motion than at rest, so without true values the gain must be a clear one.</summary>
    private const double ClearGain = 0.1;

    /// <summary>A drift that the log alone shows is a quick one, so it cannot stand for all that was measured.</summary>
    private const double LeastSlowShare = 0.25;

    public static FittedModel Choose(SortedLog log, FittedModel usual, FittedModel calibrated)
    {
        Candidate known = calibrated.Model;
        Trial trial = log.Trial(Rows, known.SensorNoise, known.JumpReadings);
        double Cost(FittedModel fitted) => trial.CostOfRow(fitted.Model, fitted.Estimator);
        if (Cost(calibrated) < Cost(usual) - (log.Errors is null ? ClearGain : 0))
        {
            return calibrated;
        }

        double measured = known.Drifts.Sum(drift => drift.Variance);
        double lacking = Math.Max(measured - (usual.Model.Drift?.Variance ?? 0), LeastSlowShare * measured);
        Drift? slow = lacking == 0 ? null : new Drift(Math.Sqrt(lacking), log.Raw.Intervals.Sum() + log.Raw.Period);
        return usual with { Model = usual.Model with { SlowDrift = slow } };
    }
}
