using EdgeEstimator.Maths;

namespace EdgeEstimator.Fusion;

/// <summary>
/// Estimates position and velocity from several sensors of the position, a rate and an acceleration, in that order of
/// channels. Each position sensor keeps a track of its own, so a false one cannot drag the others along.
/// After position and velocity come the biases of every channel but the first.
/// </summary>
public class FusionEstimator : Estimator
{
    private readonly SensorTrack[] _tracks;
    private readonly Reckoner? _path;
    private readonly Referee _referee;
    private readonly SampleStatus[] _statuses;
    private readonly double _period,
        _turn,
        _turnStart;
    private double _sinceBelieved;

    /// <summary>
    /// Creates an estimator that has seen no sample yet. Later changes to the channels have no effect.
    /// </summary>
    /// <param name="info">A model with these channels, no inputs, and one state more than it has channels.</param>
    /// <param name="sensors">The sensors of the position. The first sets the zero, and its turn is that of all.</param>
    /// <param name="rate">A sensor of the velocity, or null.</param>
    /// <param name="acceleration">A sensor of the acceleration, or null.</param>
    /// <exception cref="System.ArgumentException">
    /// The model has another shape, or a setting is out of its range.
    /// </exception>
    public FusionEstimator(ModelInfo info, PositionChannel[] sensors, AidChannel? rate, AidChannel? acceleration)
        : base(info)
    {
        int channels = sensors.Length + (rate == null ? 0 : 1) + (acceleration == null ? 0 : 1);
        Arguments.Require(
            sensors.Length > 0
                && info.ChannelCount == channels
                && info.StateCount == channels + 1
                && info.InputCount == 0,
            "Fusion needs a channel for each sensor, one state more, and no inputs."
        );
        _period = info.PeriodMicroseconds / 1e6;
        _turn = sensors[0].Settings.Turn;
        _turnStart = sensors[0].Settings.TurnStart;
        double longestDelay = 0;
        for (int i = 0; i < sensors.Length; i++)
        {
            sensors[i].Check(_period);
            Arguments.Require(sensors[i].Settings.Turn == _turn, "Every sensor must have the same turn.");
            longestDelay = longestDelay < sensors[i].Delay ? sensors[i].Delay : longestDelay;
        }

        _path = channels == sensors.Length ? null : new Reckoner(Open(rate), Open(acceleration), _period, longestDelay);
        _tracks = new SensorTrack[sensors.Length];
        for (int i = 0; i < sensors.Length; i++)
        {
            _tracks[i] = new SensorTrack(sensors[i], info, _path, i == 0, sensors.Length > 1);
        }

        _referee = new Referee(_tracks, _turn, _period);
        _statuses = new SampleStatus[channels];
        Reset();
    }

    /// <inheritdoc />
    public sealed override bool IsStale => (Info.StaleAfter + 0.5) * _period < _sinceBelieved;

    internal sealed override SampleStatus[]? ChannelStatuses => _statuses;

    internal SensorTrack[] Tracks => _tracks;

    internal Reckoner? Path => _path;

    internal SensorTrack Anchor => _referee.Anchor;

    /// <summary>What became of one channel's reading in the last sample.</summary>
    public SampleStatus StatusOf(int channel) => _statuses[channel];

    /// <inheritdoc />
    public sealed override SampleStatus Update(double[] readings, double[]? inputs) => Update(_period, readings);

    /// <inheritdoc />
    public sealed override double State(int index)
    {
        if (!IsState(index))
        {
            return double.NaN;
        }

        if (index < 2)
        {
            return index == 1 ? _referee.Velocity
                : _turn == 0 ? _referee.Position
                : Circle.Wrap(_referee.Position, _turnStart, _turn);
        }

        Aid? aid = AidOf(index);
        return aid == null ? _tracks[index - 1].Bias
            : aid == _path!.Leading ? aid.Bias + Anchor.Follower.BiasError
            : aid.Bias + _path.AccelerationError;
    }

    /// <inheritdoc />
    public sealed override double Deviation(int index)
    {
        double variance =
            !IsState(index) ? double.NaN
            : index == 0 ? _referee.Variance
            : index == 1 ? _referee.VelocityVariance
            : index <= _tracks.Length
                ? (_tracks[index - 1].KnowsBias ? _tracks[index - 1].BiasVariance : Adaptive.AdaptiveEstimator.Unknown)
            : AidOf(index) == _path!.Leading ? Anchor.Follower.BiasVariance
            : _path.AccelerationErrorVariance;
        return variance < 0 ? 0 : PortableMath.Sqrt(variance);
    }

    /// <inheritdoc />
    public sealed override void Reset()
    {
        _path?.Reset();
        for (int i = 0; i < _statuses.Length; i++)
        {
            _statuses[i] = SampleStatus.Missing;
        }

        for (int i = 0; i < _tracks.Length; i++)
        {
            _tracks[i].Reset();
        }

        _referee.Decide(0);
        _sinceBelieved = double.MaxValue;
    }

    /// <summary>Advances by any time, and takes in a sample.</summary>
    internal SampleStatus Update(double seconds, double[] readings)
    {
        // A call costs the interpreter more than this test.
        if (readings.Length < _statuses.Length)
        {
            RequireSample(readings, null);
        }

        SensorTrack[] tracks = _tracks;
        int first = tracks.Length,
            last = _statuses.Length - 1;
        Follower leader = _referee.Anchor.Follower;
        _path?.Step(seconds, readings[first], readings[last], leader.Alone.IsTracking ? leader.Noise : 0);
        for (int i = 0; i < first; i++)
        {
            tracks[i].Step(seconds, readings[i]);
        }

        _referee.Decide(seconds);
        bool isBelieved = false,
            isRejected = false;
        for (int i = 0; i < first; i++)
        {
            SampleStatus status = _statuses[i] = tracks[i].Status;
            isBelieved |= status == SampleStatus.Ok || status == SampleStatus.Reset;
            isRejected |= status == SampleStatus.Rejected;
        }

        SensorTrack anchor = _referee.Anchor;
        if (_path != null)
        {
            _statuses[first] = _path.RateStatus;
            _statuses[last] = _path.Acceleration == null ? _path.RateStatus : _path.AccelerationStatus;
            int leading = _path.IsByRate ? first : last;
            if (anchor.Follower.Benched != 0 && _statuses[leading] == SampleStatus.Ok)
            {
                _statuses[leading] = SampleStatus.Rejected;
            }
        }

        _sinceBelieved = isBelieved ? 0 : _sinceBelieved + seconds;
        return anchor.Status == SampleStatus.Reset ? SampleStatus.Reset
            : isBelieved ? SampleStatus.Ok
            : isRejected ? SampleStatus.Rejected
            : _path != null
            && anchor.HasEstimate
            && (_statuses[first] == SampleStatus.Ok || _statuses[last] == SampleStatus.Ok)
                ? SampleStatus.Ok
            : SampleStatus.Missing;
    }

    private Aid? Open(AidChannel? channel)
    {
        channel?.Check(_period);
        return channel == null ? null : new Aid(channel, _period);
    }

    /// <summary>The aid whose bias a state is; null for a position sensor's.</summary>
    private Aid? AidOf(int state) =>
        state <= _tracks.Length ? null
        : state == _tracks.Length + 1 ? _path!.Rate ?? _path.Acceleration
        : _path!.Acceleration;
}
