using EdgeEstimator.Maths;

namespace EdgeEstimator.Tilt;

/// <summary>
/// Estimates roll and pitch, in degrees and in any attitude, from an accelerometer's three readings and then a gyro's
/// three. It learns the gyro's biases as it runs. Angles are worked out only when they are asked for.
/// </summary>
public class TiltEstimator : Estimator
{
    private const double Degrees = 180 / 3.141592653589793;

    /// <summary>The squares of 100 g and of 5,700 degrees a second, which no such chip can read.</summary>
    private const double Absurd = 1e4;

    /// <summary>A push whose square leaps by so many times the usual change is a knock, and sampling misjudges it.</summary>
    private const double Knock = 20;
    private const double LeastKnock = 0.25;
    private const double Forgetting = 1.0 / 16;

    /// <summary>A push with a smaller square than this shows no direction to start from.</summary>
    private const double Falling = 0.1;

    /// <summary>The square of three degrees a second, below which a board may be at rest.</summary>
    private const double Quiet = 3e-3;

    /// <summary>A reading may be an instant's and not its period's mean, so its time is this unsure, in periods squared.</summary>
    private const double Timing = 1.0 / 16;

    private readonly RepeatCount _repeats = new();
    private readonly Attitude _attitude = new();
    private readonly Gyro _gyro;
    private readonly Leveller _leveller;
    private readonly double _period,
        _perGravity,
        _scaleX,
        _scaleY,
        _scaleZ,
        _levelVariance;
    private readonly int _gyroX,
        _gyroY,
        _gyroZ;
    private readonly bool _detectsStuck;

    private readonly Vector _lastPush = new();

    /// <summary>This sample's readings, in g and in radians a second.</summary>
    /// <scratch />
    private readonly Vector _push = new(),
        _rate = new();

    /// <scratch />
    private readonly Vector _work = new();

    private double _jolts,
        _unbelieved;
    private bool _hasBegun;

    /// <summary>Creates an estimator that has seen no sample yet.</summary>
    /// <param name="info">A model of two states, roll and pitch, with six channels and no inputs.</param>
    /// <param name="settings">What the readings mean. Later changes to it have no effect.</param>
    /// <exception cref="System.ArgumentException">
    /// The model has another shape, or a setting is out of its range.
    /// </exception>
    public TiltEstimator(ModelInfo info, TiltSettings settings)
        : base(info)
    {
        Arguments.Require(
            info.StateCount == 2 && info.ChannelCount == 6 && info.InputCount == 0,
            "The tilt estimator has two states, six channels and no inputs."
        );
        settings.Check();
        _period = info.PeriodMicroseconds / 1e6;
        _perGravity = 1 / settings.Gravity;
        double scale = settings.GyroScale / Degrees;
        _scaleX = settings.GyroX < 0 ? -scale : scale;
        _scaleY = settings.GyroY < 0 ? -scale : scale;
        _scaleZ = settings.GyroZ < 0 ? -scale : scale;
        _gyroX = ChannelOf(settings.GyroX);
        _gyroY = ChannelOf(settings.GyroY);
        _gyroZ = ChannelOf(settings.GyroZ);
        _levelVariance = settings.LevelError * settings.LevelError / (Degrees * Degrees);
        _detectsStuck = settings.DetectsStuck;
        _gyro = new Gyro(_period);
        _leveller = new Leveller(_attitude, _gyro);
        Reset();
    }

    /// <inheritdoc />
    public sealed override bool IsStale => !_hasBegun || (Info.StaleAfter + 0.5) * _period < _unbelieved;

    /// <summary>The turn about X, from -180 to 180 degrees. It means little when X points nearly up or down.</summary>
    public double Roll => State(0);

    /// <summary>The turn about Y, from -90 to 90 degrees. It is positive when X points below the horizon.</summary>
    public double Pitch => State(1);

    internal double Speeds => _leveller.Speeds;

    /// <summary>A part of the vector of length 1 that points up, along the board's axis 0, 1 or 2.</summary>
    public double Up(int axis) => _attitude.Up.Along(axis);

    /// <summary>The gyro's bias about the accelerometer's axis 0, 1 or 2, in degrees a second.</summary>
    public double Bias(int axis) => Degrees * _gyro.Bias.Along(axis);

    /// <summary>The last rate about that axis without its bias, in degrees a second.</summary>
    public double Rate(int axis) => Degrees * _gyro.Unbiased.Along(axis);

    /// <inheritdoc />
    public sealed override double State(int index)
    {
        Vector up = _attitude.Up;
        return index != 0 && index != 1
            ? double.NaN
            : Degrees
                * PortableMath.Atan2(index == 0 ? up.Y : -up.X, index == 0 ? up.Z : PortableMath.Sqrt(Across(up)));
    }

    /// <inheritdoc />
    public sealed override double Deviation(int index)
    {
        // An angle that may be anything has a deviation of a turn over the root of twelve.
        const double Anywhere = 3.29;
        Vector up = _attitude.Up;
        _work.Clear();
        _work.AddCross(_gyro.Unbiased, up, _period);
        double variance = _leveller.Variance + _levelVariance + (Timing * _work.Square),
            across = index == 0 ? Across(up) : 1;
        return index != 0 && index != 1
            ? double.NaN
            : Degrees * PortableMath.Sqrt(variance < Anywhere * across ? variance / across : Anywhere);
    }

    /// <inheritdoc />
    public sealed override SampleStatus Update(double[] readings, double[]? inputs) => Update(_period, readings);

    /// <summary>Advances by some seconds, which need not be the period, and takes in a sample.</summary>
    /// <param name="seconds">The time since the last sample. One that is negative or no number counts as 0.</param>
    /// <param name="readings">X, Y and Z of the accelerometer and then of the gyro; NaN where there is none.</param>
    public SampleStatus Update(double seconds, double[] readings)
    {
        if (readings.Length < 6)
        {
            RequireSample(readings, null);
        }

        seconds =
            !(-seconds <= 0) ? 0
            : seconds < 1e3 ? seconds
            : 1e3;
        if (_hasBegun && 2.5 * _period < seconds)
        {
            _gyro.Coast(seconds -= _period);
            MissPush(seconds);
            _leveller.Step(seconds, _push, 0, false);
            _unbelieved += seconds;
            seconds = _period;
        }

        Vector push = _push,
            rate = _rate;
        push.X = readings[0] * _perGravity;
        push.Y = readings[1] * _perGravity;
        push.Z = readings[2] * _perGravity;
        rate.X = readings[_gyroX] * _scaleX;
        rate.Y = readings[_gyroY] * _scaleY;
        rate.Z = readings[_gyroZ] * _scaleZ;
        double weight = push.Dot(push),
            spin = rate.Dot(rate),
            jolt = push.Apart(_lastPush);
        bool feels = weight < Absurd,
            turns = spin < Absurd;
        SampleStatus status = feels || turns ? SampleStatus.Ok : SampleStatus.Missing;
        if (_detectsStuck && _hasBegun && feels && turns && IsFrozen(jolt == 0))
        {
            feels = turns = false;
            status = SampleStatus.Rejected;
        }

        if (!_hasBegun || _leveller.IsLost)
        {
            if (feels && Falling < weight && (turns || !_hasBegun))
            {
                return Begin(turns);
            }

            if (!_hasBegun)
            {
                return status == SampleStatus.Ok ? SampleStatus.Rejected : status;
            }
        }

        if (!turns)
        {
            _gyro.Coast(seconds);
        }
        else if (!_gyro.Take(rate, seconds))
        {
            status = SampleStatus.Rejected;
        }

        if (feels)
        {
            if ((Knock * _jolts) + LeastKnock < jolt)
            {
                _leveller.DoubtVelocity(jolt * seconds * seconds);
            }

            _jolts += (jolt - _jolts) * Forgetting;
            _lastPush.X = push.X;
            _lastPush.Y = push.Y;
            _lastPush.Z = push.Z;
        }
        else
        {
            MissPush(seconds);
        }

        _leveller.Step(seconds, push, turns ? spin : 0, feels);
        _unbelieved = status == SampleStatus.Ok ? 0 : _unbelieved + seconds;
        return status;
    }

    /// <inheritdoc />
    public sealed override void Reset()
    {
        _repeats.Reset();
        _gyro.Bias.Clear();
        _jolts = 0;

        // Until a reading comes, the board is taken to lie flat.
        _push.Clear();
        _push.Z = 1;
        _hasBegun = false;
        Begin(false);
        _hasBegun = false;
    }

    private static int ChannelOf(int axis) => 2 + (axis < 0 ? -axis : axis);

    /// <summary>The square of the cosine of the pitch.</summary>
    private static double Across(Vector up) => (up.Y * up.Y) + (up.Z * up.Z);

    private bool IsFrozen(bool pushRepeats)
    {
        bool rests = _rate.Apart(_gyro.Bias) < Quiet;
        if (pushRepeats && _rate.Apart(_gyro.Rate) == 0)
        {
            return _repeats.NoteRepeat(rests);
        }

        _repeats.NoteChange(rests);
        return false;
    }

    private SampleStatus Begin(bool turns)
    {
        SampleStatus status = _hasBegun ? SampleStatus.Reset : SampleStatus.Ok;
        if (!turns)
        {
            _rate.Clear();
        }

        _lastPush.Set(_push, 1);
        _attitude.Place(_push);
        _gyro.Start(_rate);
        _leveller.Start(!_hasBegun);
        _hasBegun = true;
        _unbelieved = 0;
        return status;
    }

    private void MissPush(double seconds)
    {
        _push.Clear();
        _leveller.DoubtVelocity(_jolts * seconds * seconds);
    }
}
