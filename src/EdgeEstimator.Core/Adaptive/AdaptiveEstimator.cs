using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// Estimates position and velocity from one channel by weighing three hypotheses at every sample: that the target
/// rests, moves steadily, or moves suddenly. It learns the sensor's noise as it runs, and sees through spikes,
/// zeros and stuck values.
/// </summary>
public partial class AdaptiveEstimator : Estimator
{
    /// <summary>A variance that stands for knowing nothing.</summary>
    internal const double Unknown = 1e18;

    /// <summary>Readings that come closer together than this share of a period say too little about a slope.</summary>
    private const double ShortestGap = 0.1;

    /// <summary>The learner lowers a variance by this factor at once only when it starts afresh.</summary>
    private const double Collapse = 100;

    /// <summary>
    /// Unremarkable readings that may pass between two close looks, which keep the watches up to date.
    /// </summary>
    private const int RoutineLength = 16;

    private readonly NoiseLearner _learner = new();
    private readonly NoiseLevels _levels;
    private readonly Mixture _mixture;
    private readonly Hypothesis _estimate;
    private readonly RepeatWatch _repeats;
    private readonly TrackJudge _judge;
    private readonly Opening _opening;
    private readonly VelocityCheck? _velocity;
    private readonly ReadingScreen _screen;
    private readonly double _period,
        _turn,
        _turnStart;

    /// <summary>
    /// Periods since a usable reading came, and before that since one was believed and since one was learnt from.
    /// </summary>
    private double _sinceReading,
        _unbelieved,
        _unlearnt;
    private double _innovation;
    private int _routineLeft;
    private bool _hasBegun,
        _isTracking,
        _wasHeld;

    /// <summary>Creates an estimator that has seen no sample yet.</summary>
    /// <param name="info">A model of two states, position and velocity, with one channel and no inputs.</param>
    /// <param name="settings">What is known beforehand. Later changes to it have no effect.</param>
    /// <exception cref="System.ArgumentException">
    /// The model has another shape, or a setting is out of its range.
    /// </exception>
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
        _opening = new Opening(_learner, settings, _levels.Stated);
        _velocity = _levels.Stated == 0 && settings.SteadyNoise == 0 ? new VelocityCheck() : null;
        Reset();
    }

    /// <inheritdoc />
    public sealed override bool IsStale => Info.StaleAfter < _unbelieved + _sinceReading;

    /// <inheritdoc />
    public sealed override double State(int index) =>
        index == 0 ? _estimate.Position
        : index == 1 ? (_estimate.Velocity - (_velocity == null ? 0 : _velocity.Excess(_levels.Noise))) / _period
        : double.NaN;

    /// <inheritdoc />
    public sealed override double Deviation(int index) =>
        index == 0 ? Root(_mixture.Combine().Ppp + _levels.SlowDrift)
        : index == 1 ? Root(_mixture.Combine().Pvv) / _period
        : double.NaN;

    /// <inheritdoc />
    public sealed override SampleStatus Update(double[] readings, double[]? inputs)
    {
        RequireSample(readings, inputs);
        return Update(readings[0]);
    }

    /// <inheritdoc />
    public sealed override SampleStatus Update(double reading)
    {
        if (_hasBegun)
        {
            _mixture.Predict(1);
            _sinceReading += 1;
        }

        return Take(reading);
    }

    /// <inheritdoc />
    public sealed override void Reset()
    {
        _learner.Reset();
        _repeats.Reset();
        _opening.Reset();
        _velocity?.Reset(0);
        _judge.Reset(0);
        _hasBegun = _isTracking = _wasHeld = false;
        _sinceReading = _unlearnt = _innovation = _routineLeft = 0;
        _unbelieved = double.MaxValue;
        _levels.Reset(Unknown);
        _mixture.Start(0, 0, Unknown);
        _mixture.Average();
    }

    /// <summary>The first half of a step: moves on by some periods, which need not be whole.</summary>
    internal void Advance(double time)
    {
        if (_hasBegun)
        {
            _mixture.Predict(time);
            _sinceReading += time;
        }
    }

    /// <summary>The second half: takes in a reading, or NaN.</summary>
    internal SampleStatus Take(double reading)
    {
        SampleStatus status = SampleStatus.Ok;
        if (!_screen.Accepts(reading))
        {
            _judge.Skip();
            _routineLeft = 0;
            status = SampleStatus.Missing;
        }
        else if (!(--_routineLeft >= 0 && _sinceReading == 1 && TakesAtOnce(reading)))
        {
            status = Examine(reading);
        }

        _mixture.Average();
        _velocity?.Note(_estimate.Velocity);
        if (_turn != 0)
        {
            Rewrap();
        }

        return status;
    }

    private static double Root(double variance) => variance < 0 ? 0 : PortableMath.Sqrt(variance);

    /// <summary>The usual step: a new value that fits, one period after another that did.</summary>
    private bool TakesAtOnce(double reading)
    {
        double expected = _turn == 0 ? 0 : _mixture.Expected,
            unwrapped = _turn == 0 ? reading : expected + Circle.Difference(reading, expected, _turn);
        _innovation = _mixture.Assess(unwrapped);
        if (!_judge.PassesAtOnce(reading))
        {
            return false;
        }

        _sinceReading = 0;
        _learner.Learn(unwrapped, 1, _mixture.Fuse(), _levels.Noise);

        // The noise is averaged over dozens of readings, so it can wait for every fourth unless there is news.
        if ((_routineLeft & 3) == 0 || _learner.HasNews || _learner.Acceleration != 0)
        {
            Follow(unwrapped);
        }

        return true;
    }

    private SampleStatus Examine(double reading)
    {
        _routineLeft = 0;
        _judge.CatchUp();
        if (1.5 < _sinceReading)
        {
            _judge.Skip();
        }

        if (!_isTracking && _opening.Doubts(reading, _sinceReading))
        {
            return SampleStatus.Rejected;
        }

        _judge.Rival.Wait(_sinceReading);
        _unlearnt += _sinceReading;
        _repeats.Note(reading);
        SampleStatus status = _isTracking ? Track(reading) : Open(reading);
        _unbelieved = status == SampleStatus.Rejected ? _unbelieved + _sinceReading : 0;
        _sinceReading = 0;
        if (status == SampleStatus.Ok && _isTracking && _unlearnt == 0 && !_learner.IsYoung && _judge.IsCalm)
        {
            _routineLeft = RoutineLength;
        }

        return status;
    }

    private SampleStatus Open(double reading)
    {
        bool believed = _opening.Add(reading, _sinceReading);
        _hasBegun = true;
        _isTracking = _opening.IsOver;
        if (!believed)
        {
            return SampleStatus.Rejected;
        }

        // Until readings differ, all that is known of their error is their size, and that they repeat.
        double size = (reading == 0 ? 1 : reading) / (_repeats.Repeats + 1.0);
        _learner.Guess(
            _levels.Stated != 0 ? _levels.StatedRoughness
            : _learner.KnowsStep ? 0.5 * _opening.Scatter
            : size * size
        );
        _levels.Follow(_learner);
        _mixture.Start(reading, _opening.Velocity, (_opening.Scatter + _levels.Noise) / _opening.Count);
        _judge.Reset(_opening.Count / 2);
        _velocity?.Reset(_opening.Velocity);
        return SampleStatus.Ok;
    }

    private SampleStatus Track(double reading)
    {
        double expected = _mixture.Expected,
            innovation = _innovation = Circle.Difference(reading, expected, _turn),
            unwrapped = _turn == 0 ? reading : expected + innovation;
        bool noiseIsAGuess = _learner.IsYoung && _levels.Stated == 0;
        _mixture.Assess(unwrapped);
        SampleStatus status = _judge.Judge(reading, innovation, noiseIsAGuess);
        if (status == SampleStatus.Ok)
        {
            Fuse(unwrapped);
        }
        else if (status == SampleStatus.Reset)
        {
            Restart(unwrapped, innovation);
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
        // A sensor whose noise spans several steps seldom repeats itself by chance, so its repeat is
        // the old sample again.
        bool isHeld = _repeats.Repeats > 0 && _learner.StepSquared < _levels.Noise;
        _wasHeld = isHeld && _repeats.IsUsualRun;
        if (_wasHeld)
        {
            return;
        }

        double agility = _mixture.Fuse();
        if (!isHeld && ShortestGap < _unlearnt)
        {
            _learner.Learn(reading, _unlearnt, agility, _levels.Noise);
            _unlearnt = 0;
            Follow(reading);
        }
    }

    /// <summary>Takes up what the learner knows after a reading.</summary>
    private void Follow(double reading)
    {
        double noise = _levels.Noise;
        _routineLeft = _learner.HasNews ? 0 : _routineLeft;
        if (_learner.Acceleration != 0)
        {
            _levels.Boost(_learner.Acceleration);
        }

        _levels.Follow(_learner);
        if (Collapse * _levels.Noise < noise)
        {
            // What was fused under so wrong a noise may have been false, while the last few
            // readings are known to agree.
            _levels.DropBoost();
            _levels.Follow(_learner);
            _mixture.Start(reading, 0, (2 * _levels.Noise) + (_learner.Slope * _learner.Slope));
            _judge.Reset(3);
        }
    }

    private void Restart(double reading, double innovation)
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
                _estimate.Velocity + (innovation / (_sinceReading < 1 ? 1 : _sinceReading)),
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
