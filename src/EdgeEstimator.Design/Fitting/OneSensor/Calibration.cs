using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Decides what a calibration may change. A model that is built on the sensor's errors sees through them, but only if
/// they go on as they were. Unless the log bears that out, they only widen the deviations of the usual model.
/// </summary>
internal static class Calibration
{
    private const int Rows = 15_000;

    /// <summary>Clear gains, as logarithms: in the error, and in the likelihood of a reading.</summary>
    private const double ClearlyNearer = 0.025;
    private const double ClearlyLikelier = 0.1;

    /// <summary>A drift that the log alone shows is a quick one, so it cannot stand for all that was measured.</summary>
    private const double LeastSlowShare = 0.25;

    public static FittedModel Choose(SortedLog log, FittedModel usual, FittedModel calibrated)
    {
        Candidate known = calibrated.Model;
        Trial trial = log.Trial(Rows, known.SensorNoise, known.JumpReadings);
        double Error(FittedModel fitted) => trial.Error(fitted.Model, fitted.Estimator, isFar: true);
        double Likelihood(FittedModel fitted) => trial.LogLikelihood(fitted.Model, fitted.Estimator);
        double nearer = Math.Log(Error(usual) / Error(calibrated)) / ClearlyNearer,
            likelier = (Likelihood(calibrated) - Likelihood(usual)) / ClearlyLikelier;

        // A sensor errs otherwise in motion than at rest, so without true values one gain may not cost the other.
        if (log.Errors is null ? nearer + (1.6 * likelier) > 4 : nearer > 1 || likelier > 1)
        {
            return calibrated;
        }

        double measured = known.Drifts.Sum(drift => drift.Variance);
        double lacking = Math.Max(measured - (usual.Model.Drift?.Variance ?? 0), LeastSlowShare * measured);
        Drift? slow = lacking == 0 ? null : new Drift(Math.Sqrt(lacking), log.Raw.Intervals.Sum() + log.Raw.Period);
        return usual with { Model = usual.Model with { SlowDrift = slow } };
    }
}
