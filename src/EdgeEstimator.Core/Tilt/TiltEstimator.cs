using EdgeEstimator.Maths;

namespace EdgeEstimator.Tilt;

/// <summary>
/// Estimates roll and pitch, in degrees and in any attitude, from an accelerometer's three readings and then a gyro's
/// three. It learns the gyro's biases as it runs. Angles are worked out only when they are asked for.
/// </summary>
public class TiltEstimator : Estimator
{
    private const double Degrees = 180 / 3.141592653589793;

    /// <summary>The seconds between two corrections, unless the tilt's variance is above the second number.</summary>
    private const double Stretch = 0.19;
    private const double Unsure = 0.04;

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

    private double _pushX,
        _pushY,
        _pushZ,
        _jolts,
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
    public double Roll => Degrees * PortableMath.Atan2(_attitude.UpY, _attitude.UpZ);

    /// <summary>The turn about Y, from -90 to 90 degrees. It is positive when X points below the horizon.</summary>
    public double Pitch => Degrees * PortableMath.Atan2(-_attitude.UpX, PortableMath.Sqrt(Across));

    internal double Speeds => _leveller.Speeds;

    /// <summary>The square of the cosine of the pitch.</summary>
    private double Across => (_attitude.UpY * _attitude.UpY) + (_attitude.UpZ * _attitude.UpZ);

    /// <summary>A part of the vector of length 1 that points up, along the board's axis 0, 1 or 2.</summary>
    public double Up(int axis) => Of(axis, _attitude.UpX, _attitude.UpY, _attitude.UpZ);

    /// <summary>The gyro's bias about the accelerometer's axis 0, 1 or 2, in degrees a second.</summary>
    public double Bias(int axis) => Degrees * Of(axis, _gyro.BiasX, _gyro.BiasY, _gyro.BiasZ);

    /// <summary>The last rate about that axis without its bias, in degrees a second.</summary>
    public double Rate(int axis) => (Degrees * Of(axis, _gyro.X, _gyro.Y, _gyro.Z)) - Bias(axis);

    /// <inheritdoc />
    public sealed override double State(int index) =>
        index == 0 ? Roll
        : index == 1 ? Pitch
        : double.NaN;

    /// <inheritdoc />
    public sealed override double Deviation(int index)
    {
        // An angle that may be anything has a deviation of a turn over the root of twelve.
        const double Anywhere = 3.29;
        double x = _gyro.X - _gyro.BiasX,
            y = _gyro.Y - _gyro.BiasY,
            z = _gyro.Z - _gyro.BiasZ,
            aboutUp = (x * _attitude.UpX) + (y * _attitude.UpY) + (z * _attitude.UpZ),
            late = Timing * _period * _period * ((x * x) + (y * y) + (z * z) - (aboutUp * aboutUp));
        double variance = _leveller.Variance + _leveller.TiltDoubt + _levelVariance + (late < 0 ? 0 : late),
            across = index == 0 ? Across : 1;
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
        seconds =
            !(-seconds <= 0) ? 0
            : seconds < 1e3 ? seconds
            : 1e3;
        double ax = readings[0] * _perGravity,
            ay = readings[1] * _perGravity,
            az = readings[2] * _perGravity,
            gx = readings[_gyroX] * _scaleX,
            gy = readings[_gyroY] * _scaleY,
            gz = readings[_gyroZ] * _scaleZ,
            push = (ax * ax) + (ay * ay) + (az * az),
            spin = (gx * gx) + (gy * gy) + (gz * gz);
        bool feels = push < Absurd,
            turns = spin < Absurd;
        Gyro gyro = _gyro;
        Leveller leveller = _leveller;
        SampleStatus status = feels || turns ? SampleStatus.Ok : SampleStatus.Missing;
        if (_hasBegun && 2.5 * _period < seconds)
        {
            gyro.Coast(seconds - _period);
            Step(seconds - _period, false);
            seconds = _period;
        }

        if (
            _detectsStuck
            && _hasBegun
            && feels
            && turns
            && IsFrozen(ax == _pushX && ay == _pushY && az == _pushZ, gx, gy, gz)
        )
        {
            feels = turns = false;
            status = SampleStatus.Rejected;
        }

        if (!_hasBegun || Leveller.Lost < leveller.TiltDoubt || leveller.IsUpsideDown)
        {
            if (feels && Falling < push && (turns || !_hasBegun))
            {
                return turns ? Begin(ax, ay, az, gx, gy, gz) : Begin(ax, ay, az, 0, 0, 0);
            }

            if (!_hasBegun)
            {
                return status == SampleStatus.Ok ? SampleStatus.Rejected : status;
            }
        }

        if (!turns)
        {
            gyro.Coast(seconds);
        }
        else if (!gyro.Take(gx, gy, gz, seconds))
        {
            status = SampleStatus.Rejected;
        }

        if (feels)
        {
            double jolt =
                ((ax - _pushX) * (ax - _pushX)) + ((ay - _pushY) * (ay - _pushY)) + ((az - _pushZ) * (az - _pushZ));
            leveller.VelocityDoubt += (Knock * _jolts) + LeastKnock < jolt ? jolt * seconds * seconds : 0;
            _jolts += (jolt - _jolts) * Forgetting;
            _pushX = ax;
            _pushY = ay;
            _pushZ = az;
        }

        leveller.Spin += turns ? spin * seconds : 0;
        Step(seconds, feels);
        _unbelieved = status == SampleStatus.Ok ? 0 : _unbelieved;
        return status;
    }

    /// <inheritdoc />
    public sealed override void Reset()
    {
        _hasBegun = false;
        _repeats.Reset();
        _pushX = _pushY = _pushZ = _jolts = _unbelieved = 0;
        _attitude.Place(0, 0, 1);
        _gyro.Start(0, 0, 0);
        _leveller.ForgetBias();
        _leveller.Start();
    }

    private static int ChannelOf(int axis) => 2 + (axis < 0 ? -axis : axis);

    private static double Of(int axis, double x, double y, double z) =>
        axis == 0 ? x
        : axis == 1 ? y
        : axis == 2 ? z
        : double.NaN;

    private bool IsFrozen(bool pushRepeats, double x, double y, double z)
    {
        Gyro gyro = _gyro;
        bool repeats = pushRepeats && x == gyro.X && y == gyro.Y && z == gyro.Z;
        x -= gyro.BiasX;
        y -= gyro.BiasY;
        z -= gyro.BiasZ;
        bool rests = (x * x) + (y * y) + (z * z) < Quiet;
        if (!repeats)
        {
            _repeats.NoteChange(rests);
        }

        return repeats && _repeats.NoteRepeat(rests);
    }

    private SampleStatus Begin(double ax, double ay, double az, double gx, double gy, double gz)
    {
        SampleStatus status = _hasBegun ? SampleStatus.Reset : SampleStatus.Ok;
        _attitude.Place(_pushX = ax, _pushY = ay, _pushZ = az);
        _gyro.Start(gx, gy, gz);
        _leveller.Start();
        _hasBegun = true;
        _unbelieved = 0;
        return status;
    }

    private void Step(double seconds, bool feels)
    {
        Gyro gyro = _gyro;
        Leveller leveller = _leveller;
        if (feels)
        {
            _attitude.Step(gyro.TurnX, gyro.TurnY, gyro.TurnZ, seconds, _pushX, _pushY, _pushZ);
            leveller.Felt += seconds;
            Rest rest = leveller.Rest;
            rest.TurnX += gyro.X * seconds;
            rest.TurnY += gyro.Y * seconds;
            rest.TurnZ += gyro.Z * seconds;
            rest.PushX += _pushX * seconds;
            rest.PushY += _pushY * seconds;
            rest.PushZ += _pushZ * seconds;
        }
        else
        {
            _attitude.Step(gyro.TurnX, gyro.TurnY, gyro.TurnZ, seconds, 0, 0, 0);
            leveller.VelocityDoubt += _jolts * seconds * seconds;
        }

        _unbelieved += seconds;
        leveller.TiltDoubt += gyro.Doubt;
        if ((Stretch < (leveller.Elapsed += seconds) || Unsure < leveller.Variance + leveller.TiltDoubt) && feels)
        {
            leveller.Correct();
        }
    }
}
