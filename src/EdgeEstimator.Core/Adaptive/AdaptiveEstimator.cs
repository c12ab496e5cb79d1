using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// Estimates position and velocity from one channel by weighing three hypotheses at every sample: that the target rests,
/// moves steadily, or moves suddenly. It learns the sensor's noise as it runs, and sees through spikes, zeros and stuck values.
/// </summary>
public partial class AdaptiveEstimator : Estimator
{
    /// <summary>A variance that stands for knowing nothing.</summary>
    internal const double Unknown = 1e18;

    /// <summary>Readings that come closer together than this share of a period say too little about a slope.</summary>
    private const double ShortestGap = 0.1;

    /// <summary>Noise alone all but never bends three parabolas in a row the same way by this share of its variance.</summary>
    private const double ClearAcceleration = 2;

    /// <summary>The learner lowers a variance by this factor at once only when it starts afresh.</summary>
    private const double Collapse = 100;

    private readonly NoiseLearner _learner = new();
    private readonly NoiseLevels _levels;
    private readonly Mixture _mixture;
    private readonly Hypothesis _estimate;
    private readonly RepeatWatch _repeats;
    private readonly TrackJudge _judge;
    private readonly Opening _opening;
    private readonly ReadingScreen _screen;
    private readonly double _period,
        _turn,
        _turnStart,
        _openingReach;

    /// <summary>Periods since a usable reading came, since one was believed, and since one was learnt from.</summary>
    private double _sinceReading,
        _sinceBelieved,
        _sinceLearnt;
    private double _innovation;
    private bool _isTracking,
        _wasHeld;

    /// <summary>Creates an estimator that has seen no sample yet.</summary>
    /// <param name="info">A model of two states, position and velocity, with one channel and no inputs.</param>
    /// <param name="settings">What is known beforehand. Later changes to it have no effect.</param>
    /// <exception cref="System.ArgumentException">The model has another shape, or a setting is out of its range.</exception>
    public AdaptiveEstimator(ModelInfo info, AdaptiveSettings settings)
        : base(info)
    {
        Arguments.Require(
            info.StateCount == 2 && info.ChannelCount == 1 && info.InputCount == 0,
            "The adaptive estimator has two states, one channel and no inputs."
        );
        settings.Check();
        _screen = info.Screen;
        _period = info.PeriodMicroseconds / 1e6;
        _turn = settings.Turn;
        _turnStart = settings.TurnStart;
        _levels = new NoiseLevels(settings, _period);
        _mixture = new Mixture(_levels);
        _estimate = _mixture.Combined;
        _repeats = new RepeatWatch(_learner, settings.DetectsStuck);
        _judge = new TrackJudge(settings, _mixture, _levels, _repeats);
        _opening = new Opening(_learner, settings);
        _openingReach = 2 * settings.Gate * settings.Gate * _levels.Stated;
        Reset();
    }

    /// <inheritdoc />
    public sealed override bool IsStale => Info.StaleAfter < _sinceBelieved;

    /// <inheritdoc />
    public sealed override double State(int index) =>
        index == 0 ? _estimate.Position
        : index == 1 ? _estimate.Velocity / _period
        : double.NaN;

    /// <inheritdoc />
    public sealed override double Deviation(int index) =>
        index == 0 ? Root(_estimate.Ppp + _levels.SlowDrift)
        : index == 1 ? Root(_estimate.Pvv) / _period
        : double.NaN;

    /// <inheritdoc />
    public sealed override SampleStatus Update(double[] readings, double[]? inputs) => Update(readings[0]);

    /// <inheritdoc />
    public sealed override SampleStatus Update(double reading)
    {
        Advance(1);
        return Take(reading);
    }

    /// <inheritdoc />
    public sealed override void Reset()
    {
        _learner.Reset();
        _repeats.Reset();
        _opening.Reset();
        _judge.Reset(0);
        _isTracking = _wasHeld = false;
        _sinceReading = _sinceLearnt = _innovation = 0;
        _sinceBelieved = double.MaxValue;
        _levels.Reset(Unknown);
        _mixture.Start(0, 0, Unknown);
        _mixture.Combine();
    }

    /// <summary>The first half of a step: moves on by some periods, which need not be whole.</summary>
    internal void Advance(double time)
    {
        if (_opening.Count > 0)
        {
            _mixture.Predict(time);
            _judge.Rival.Wait(time);
            _sinceReading += time;
            _sinceBelieved += time;
            _sinceLearnt += time;
        }
    }

    /// <summary>The second half: takes in a reading, or NaN.</summary>
    internal SampleStatus Take(double reading)
    {
        bool usable = _screen.Accepts(reading);
        if (!usable || 1.5 < _sinceReading)
        {
            _judge.Skip();
        }

        SampleStatus status = SampleStatus.Missing;
        if (usable && !_isTracking && _opening.Doubts(reading, _sinceReading, _openingReach))
        {
            status = SampleStatus.Rejected;
        }
        else if (usable)
        {
            _repeats.Note(reading);
            status = _isTracking ? Track(reading) : Open(reading);
            _sinceReading = 0;
            _sinceBelieved = status == SampleStatus.Rejected ? _sinceBelieved : 0;
        }

        _mixture.Combine();
        if (_turn != 0)
        {
            Rewrap();
        }

        return status;
    }

    private static double Root(double variance) => variance < 0 ? 0 : PortableMath.Sqrt(variance);

    private SampleStatus Open(double reading)
    {
        bool believed = _opening.Add(reading, _sinceReading, _openingReach);
        bool isStated = _levels.Stated != 0,
            hasChanged = _learner.Rounding != 0;
        _isTracking = _opening.IsFull && (isStated || hasChanged);
        if (!believed)
        {
            return SampleStatus.Rejected;
        }

        // Until readings differ, all that is known of their error is their size, and that they repeat.
        double size = (reading == 0 ? 1 : reading) / (_repeats.Repeats + 1.0);
        _learner.Guess(
            isStated ? _levels.StatedRoughness
            : hasChanged ? 0.5 * _opening.Scatter
            : size * size
        );
        _levels.Follow(_learner);
        _mixture.Start(reading, _opening.Velocity, (_opening.Scatter + _levels.Noise) / _opening.Count);
        _judge.Reset(_opening.Count / 2);
        return SampleStatus.Ok;
    }

    private SampleStatus Track(double reading)
    {
        double expected = _mixture.Expected;
        _innovation = Circle.Difference(reading, expected, _turn);
        double unwrapped = _turn == 0 ? reading : expected + _innovation;
        bool noiseIsAGuess = _learner.IsYoung && _levels.Stated == 0;
        SampleStatus status = _judge.Judge(reading, _innovation, _mixture.Assess(unwrapped), noiseIsAGuess);
        if (status == SampleStatus.Ok)
        {
            Fuse(unwrapped);
        }
        else if (status == SampleStatus.Reset)
        {
            Restart(unwrapped);
        }
        else if (_judge.IsLost(noiseIsAGuess) && _levels.Noise < ReadingScreen.Limit * ReadingScreen.Limit)
        {
            _learner.Guess(4 * (_levels.Noise + _levels.Drift));
            _levels.Follow(_learner);
        }

        return status;
    }

    private void Fuse(double reading)
    {
        // A sensor whose noise spans several steps seldom repeats itself by chance, so its repeat is the old sample again.
        bool isHeld = _repeats.Repeats > 0 && _learner.StepSquared < _levels.Noise;
        _wasHeld = isHeld && _repeats.IsUsualRun;
        if (_wasHeld)
        {
            return;
        }

        _mixture.Fuse();
        if (!isHeld && ShortestGap < _sinceLearnt)
        {
            Learn(reading);
        }
    }

    private void Learn(double reading)
    {
        double noise = _levels.Noise;
        _learner.Learn(reading, _sinceLearnt, _mixture.Agility);
        _sinceLearnt = 0;
        if (ClearAcceleration * noise < _learner.Acceleration)
        {
            _levels.Boost(_learner.Acceleration);
        }

        _levels.Follow(_learner);
        if (Collapse * _levels.Noise < noise)
        {
            // What was fused under so wrong a noise may have been false, while the last few readings are known to agree.
            _levels.DropBoost();
            _levels.Follow(_learner);
            _mixture.Start(reading, 0, (2 * _levels.Noise) + (_learner.Slope * _learner.Slope));
            _judge.Reset(3);
        }
    }

    private void Restart(double reading)
    {
        Rival rival = _judge.Rival;
        if (rival.HasOutrunTheTrack || !rival.BeganWithLeap)
        {
            // The target did not jump: it was the track that was too sluggish.
            _levels.Boost(
                (rival.HasOutrunTheTrack ? rival.Bend * rival.Bend : 0) + (NoiseLevels.UsualSudden * _levels.Noise)
            );
            _levels.Follow(_learner);
        }

        _mixture.Place(reading);
        if (rival.HasOwnPace)
        {
            _mixture.SetVelocity(rival.Slope, (2 * _levels.Noise) + _levels.Sudden);
        }
        else if (_judge.JumpsKeepPace)
        {
            _mixture.SetVelocity(
                _estimate.Velocity + (_innovation / (_sinceReading < 1 ? 1 : _sinceReading)),
                (2 * _levels.Noise) + _levels.Sudden
            );
        }

        rival.Clear();
        _learner.Break();
    }

    private void Rewrap()
    {
        double wrapped = Circle.Wrap(_estimate.Position, _turnStart, _turn),
            shift = wrapped - _estimate.Position;
        _mixture.Shift(shift);
        _learner.Shift(shift);
        _estimate.Position = wrapped;
    }
}
