using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;
using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Verdicts;

/// <summary>
/// Watches one channel of a replay, and says in the end whether the model fits it, and what to do if not.
/// </summary>
/// <param name="definition">The model; for a fused sensor, its model alone.</param>
/// <param name="estimator">The estimator that is replayed.</param>
/// <param name="channel">The channel.</param>
internal sealed class Verdict(ModelDefinition definition, Estimator estimator, int channel)
{
    private const int LeastCount = 20;

    /// <summary>Sensors that are worth using give fewer false readings than this, unless their model says so.</summary>
    private const double UsualFailures = 0.3;

    /// <summary>
    /// A filter also rejects the first readings of each real jump, so it may reject this much more than the model says.
    /// </summary>
    private const double FurtherFailures = 0.1;

    /// <summary>
    /// A filter that has to restart after more than this share of the readings is not following them, unless a fit has
    /// found that the target jumps so often.
    /// </summary>
    private const double MostRestarts = 0.03;

    private readonly InnovationCheck _innovations = new();
    private readonly TrackCheck _track = new(definition.Sensor.Turn);
    private readonly double[] _slopes = definition
        .Sensor.C.Row(Math.Min(channel, definition.Sensor.ChannelCount - 1))
        .ToArray();

    private bool Drifts => definition.Sensor.Drifts.Length > 0;

    /// <summary>Notes the step that the filter has just made.</summary>
    public void Add(ReplayRow row)
    {
        SensorTrack? fused = (estimator as FusionEstimator)?.Tracks[channel];
        if (fused is { IsAtItsLimit: true } or { IsBelieved: true, Status: SampleStatus.Rejected })
        {
            // Another sensor has overruled this one, which is what it is there for.
            return;
        }

        double reading = fused?.Says ?? row.Readings[channel];
        SampleStatus status = row.StatusOf(channel);
        (double innovation, double variance) = Fused(status);
        if (status == SampleStatus.Reset)
        {
            _innovations.Break();
            _track.Restart();
        }
        else if (double.IsFinite(innovation / Math.Sqrt(variance)))
        {
            _innovations.Add(innovation / Math.Sqrt(variance));
            _track.Believe(
                reading,
                innovation,
                fused?.Residual
                    ?? Circle.Difference(
                        reading,
                        Matrices.Dot(_slopes, 0, row.States, 0, _slopes.Length),
                        definition.Sensor.Turn
                    )
            );
        }
        else if (status == SampleStatus.Rejected && estimator.Info.Screen.Accepts(row.Readings[channel]))
        {
            _track.Reject();
        }
    }

    /// <param name="fit">The fit that made the model from this very log, if one did.</param>
    /// <param name="isWorseThanReadings">
    /// Whether true values have shown the estimate to err more than the readings do.
    /// </param>
    public string Say(FittedModel? fit, bool isWorseThanReadings)
    {
        bool isDead = fit?.Log?.IsDead == true;
        if (isDead || _track.IsPatchy || _track.IsScatter)
        {
            string sign =
                isDead ? "nearly all its readings are values that a failing sensor gives"
                : _track.IsScatter
                    ? "the readings are strewn over their whole range, and none tells anything of the next"
                : $"{Percent(_track.Rejected + _track.Restarts)} of the readings do not follow from those before";
            return fit is null
                ? $"This model finds no usable track: {sign}. Check the sensor and --value. If they are right, {Refit()}"
                : $"There is no usable track in this log: {sign}. Check the sensor's wiring, power and aim, and --value.";
        }

        if (_innovations.Count < LeastCount)
        {
            return $"Only {_innovations.Count} readings were fused: too few to tell whether the model fits.";
        }

        (string plant, string sensor) = Presets.Includes(definition.Plant.Kind)
            ? ("plant.noise", "sensor.noise")
            : ("plant.Q", "sensor.R");
        string? advice = _innovations.Advice(plant, sensor),
            flaw = Flaw(fit, isWorseThanReadings);
        if (flaw is null && advice is null)
        {
            return $"The model fits: {_innovations.Figures}.{(_track.OnlyCopies ? " The position is no smoother than the readings, though: they change far more from one to the next than they jitter." : "")}";
        }

        // One noise at a time cannot mend a model that has several, and would undo what a calibration has found.
        bool isTunable = fit is null && definition.Settings.Kind != EstimatorKind.Adaptive && !Drifts;
        string remedy =
            isTunable && advice is not null ? $"{advice} Or: {Refit()}"
            : fit is null ? Refit()
            : Remedy(fit);
        return flaw is not null ? $"The model does not fit: {flaw}. {remedy}"
            : fit is null && !Drifts ? $"The model does not fit: {_innovations.Figures}. {remedy}"
            : $"The model fits only roughly: {_innovations.Figures}. {remedy}";
    }

    private static string Remedy(FittedModel fit) =>
        fit.IsConstrained ? "Without --plant and --estimator, `fit` may find a better one."
        : fit.Errors is not null
            ? "The sensor may behave otherwise than it did in its calibration; a longer one, taken as it is used, shows more of its errors."
        : fit.Colour is { } colour
            ? $"The sensor's noise lasts for about {colour.Samples} samples. With --still or --truth, `fit` can describe that properly."
        : "If the sensor's error wanders, --still or --truth gives a better one.";

    private string Refit() =>
        definition.Sensor.ChannelCount > 1 || estimator.Info.InputCount > 0
            ? "`edge-estimator fit`, on one column at a time, finds each sensor's noise."
        : Drifts
            ? "`edge-estimator fit` with --still or --truth finds the numbers anew, if the sensor or the motion has changed."
        : "`edge-estimator fit` finds a model that suits this log.";

    /// <summary>What is plainly wrong, whatever the innovations of the fused readings say.</summary>
    private string? Flaw(FittedModel? fit, bool isWorseThanReadings)
    {
        double plausible = Math.Clamp(1 - definition.Sensor.SuccessOf(channel) + FurtherFailures, UsualFailures, 0.5);
        if (_track.Rejected > plausible * _track.Judged)
        {
            return $"it rejects {Percent(_track.Rejected)} of the readings, which is more than a working sensor gets wrong";
        }

        if (
            fit is null
            && _track.Restarts > Math.Max(MostRestarts * _track.Judged, 10)
            && definition.Settings is not { Kind: EstimatorKind.Adaptive, JumpReadings: 1 }
        )
        {
            return $"it loses the track and starts afresh {_track.Restarts} times";
        }

        // A model that sees through lasting noise is meant to lag behind it.
        return isWorseThanReadings ? "the estimate is further from the truth than the readings are"
            : _track.Lag is { } lag && fit?.Colour is null && !Drifts
                ? $"the estimate is worse than the readings, for it misses each by {lag:0.0} times as much as the reading before does"
            : null;
    }

    private string Percent(long readings) => $"{100.0 * readings / _track.Judged:0}%";

    /// <summary>The innovation and its variance; NaN if no reading was fused.</summary>
    private (double Innovation, double Variance) Fused(SampleStatus status) =>
        estimator switch
        {
            LinearFilter filter when filter.WasFused(channel) => (
                filter.Innovation(channel),
                filter.InnovationVariance(channel)
            ),
            FusionEstimator fusion
                when status == SampleStatus.Ok
                    && fusion.Tracks[channel].Follower is { InnovationVariance: > 0 } follower => (
                follower.Innovation,
                follower.InnovationVariance
            ),
            AdaptiveEstimator { IsTracking: true } adaptive when status == SampleStatus.Ok => (
                adaptive.Innovation,
                adaptive.InnovationVariance
            ),
            _ => (double.NaN, double.NaN),
        };
}
