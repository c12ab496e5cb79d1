using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Estimating.Verdicts;

/// <summary>
/// Watches one channel of a replay, and says in the end whether the model fits it, and what to do if not.
/// </summary>
/// <param name="definition">The model; for a fused sensor, its model alone.</param>
/// <param name="channel">The channel.</param>
/// <param name="see">What the estimator made of it on a row; null for a row that does not count.</param>
internal sealed class Verdict(ModelDefinition definition, int channel, Func<ReplayRow, Sighting?> see) : Review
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

    /// <summary>A wait of more periods than this for a reading is a pause in the log.</summary>
    private const double Pause = 3;

    private readonly Handful _handful = new();
    private readonly InnovationCheck _innovations = new();
    private readonly TrackCheck _track = new(definition.Sensor.Turn);
    private readonly ReadingScreen _screen = definition.Sensor.Screen;
    private double _waited;

    /// <summary>Whether it is one of several, which begin with their channel's name.</summary>
    public bool IsNamed { get; init; }

    /// <summary>Whether the model has only two noises, of which the user can be told to change one.</summary>
    public bool IsTunable { get; init; }

    private bool Drifts => definition.Sensor.Drifts.Length > 0;

    public override void Add(ReplayRow row)
    {
        _waited += row.Interval;
        if (see(row) is not (double reading, (double innovation, double deviation), double residual))
        {
            return;
        }

        SampleStatus status = row.StatusOf(channel);
        bool isUsable = _screen.Accepts(row.Readings[channel]),
            followsPause = _waited > Pause * definition.Period;
        if (isUsable)
        {
            _handful.Add(reading);
            _waited = 0;
        }

        if (status == SampleStatus.Reset)
        {
            _innovations.Break();
            _track.Restart();
        }
        else if (double.IsFinite(innovation / deviation))
        {
            _innovations.Add(innovation / deviation);
            _track.Believe(reading, innovation, residual, followsPause);
        }
        else if (status == SampleStatus.Rejected && isUsable)
        {
            _track.Reject();
        }
    }

    public override IEnumerable<string> Say(IReadOnlyList<ChannelFacts> channels) =>
        [
            (IsNamed ? $"{channels[channel].Name}: " : "")
                + Say(channels[channel].Fit, channels[channel].IsWorseThanReadings),
        ];

    private string Say(FitFinding? fit, bool isWorseThanReadings)
    {
        bool isDead = fit?.IsDead == true || (_handful.IsSeen && _track.Judged >= 2 * LeastCount);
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
        bool isTunable = fit is null && IsTunable && !Drifts;
        string remedy = isTunable && advice is not null ? $"{advice} Or: {Refit()}" : fit?.Remedy ?? Refit();
        return flaw is not null ? $"The model does not fit: {flaw}. {remedy}"
            : fit is null && !Drifts ? $"The model does not fit: {_innovations.Figures}. {remedy}"
            : $"The model fits only roughly: {_innovations.Figures}. {remedy}";
    }

    private string Refit() =>
        definition.Sensor.ChannelCount > 1 || definition.Plant.InputCount > 0
            ? "`edge-estimator fit`, on one column at a time, finds each sensor's noise."
        : Drifts
            ? "`edge-estimator fit` with --still or --truth finds the numbers anew, if the sensor or the motion has changed."
        : "`edge-estimator fit` finds a model that suits this log.";

    /// <summary>What is plainly wrong, whatever the innovations of the fused readings say.</summary>
    private string? Flaw(FitFinding? fit, bool isWorseThanReadings)
    {
        double plausible = Math.Clamp(1 - definition.Sensor.SuccessOf(channel) + FurtherFailures, UsualFailures, 0.5);
        if (_track.Rejected > plausible * _track.Judged)
        {
            return $"it rejects {Percent(_track.Rejected)} of the readings, which is more than a working sensor gets wrong";
        }

        if (
            fit is null
            && _track.Restarts > Math.Max(MostRestarts * _track.Judged, 10)
            && definition.Settings.JumpReadings != 1
        )
        {
            return $"it loses the track and starts afresh {_track.Restarts} times";
        }

        // A model that sees through lasting noise is meant to lag behind it.
        return isWorseThanReadings ? "the estimate is further from the truth than the readings are"
            : _track.Lag is { } lag && !Drifts
                ? $"the estimate is worse than the readings, for it misses each by {lag:0.0} times as much as the reading before does"
            : null;
    }

    private string Percent(long readings) => $"{100.0 * readings / _track.Judged:0}%";
}
