namespace EdgeEstimator.Tilt;

/// <summary>
/// Corrects the gyro's attitude a few times a second. What the accelerometer feels beyond gravity adds up to a
/// velocity, and no board speeds up for long, so one that keeps growing is a tilt error. Pushes are in g.
/// </summary>
internal sealed class Leveller
{
    /// <summary>The variance of a tilt of which nothing is known.</summary>
    private const double Lost = 1;

    /// <summary>The variance that a second adds to the tilt: at rest, and for each square of the rate.</summary>
    private const double GyroNoise = 1e-7;
    private const double GyroScaleNoise = 8e-6;

    /// <summary>The variance of a bias at the start, which is 8 degrees a second, and what a second adds to it.</summary>
    private const double FirstBias = 0.02;
    private const double BiasWander = 1e-8;

    /// <summary>
    /// The real velocity is the noise of the measurement. Its density is at least the first number, and else its mean
    /// square over some seconds, times the second.
    /// </summary>
    private const double LeastSway = 4e-5;
    private const double Sway = 0.15;
    private const double SwaySeconds = 6;

    /// <summary>Until that mean is known, the square of the push stands in for it.</summary>
    private const double FirstSway = 0.01;
    private const double FirstVelocity = 0.1;

    /// <summary>A velocity may be the gyro's fault after all, so its square also widens the tilt and the biases.</summary>
    private const double TiltBlame = 1e-4;
    private const double BiasBlame = 1e-6;

    /// <summary>The square of the share of a steady rate about the vertical that stays in doubt.</summary>
    private const double MayBeATurn = 0.16;

    /// <summary>A board that has been steady since it started has its bias measured within this time.</summary>
    private const double YoungSeconds = 2.9;

    /// <summary>The square of a miss in a bias measured at rest that no gentle push explains: 1.5 degrees a second.</summary>
    private const double Adrift = 7e-4;

    /// <summary>The square of the largest bias about all three axes that a datasheet allows, and a little more.</summary>
    private const double LargestBias = 0.45;

    /// <summary>The seconds between two corrections, unless the tilt's variance is above the second number.</summary>
    private const double Stretch = 0.19;

    private const double Unsure = 0.04;

    /// <summary>Nor may a stretch turn by more than this square, since one attitude stands for all of it.</summary>
    private const double WidestTurn = 1;

    private readonly Rest _rest = new();
    private readonly ErrorFilter _filter = new();
    private readonly Attitude _attitude;
    private readonly Gyro _gyro;

    /// <summary>The pushes in the frame, summed over time: the level velocity, and in Z those since the last correction.</summary>
    private readonly Vector _velocity = new();

    /// <scratch />
    private readonly Vector _bias = new(),
        _miss = new();

    /// <scratch />
    private readonly double[] _doubts = new double[3];

    /// <summary>Since the last correction: the level velocity summed over time, the seconds, and those with a push.</summary>
    private double _travelX,
        _travelY,
        _elapsed,
        _felt;
    private double _speeds,
        _upward,
        _age;

    public Leveller(Attitude attitude, Gyro gyro)
    {
        _attitude = attitude;
        _gyro = gyro;
    }

    /// <summary>Whether it must start again: gravity has lately pointed down, or the gyro has been away for too long.</summary>
    public bool IsLost => _upward < 0 || Lost < _gyro.Doubt;

    /// <summary>The tilt's variance about each level axis.</summary>
    public double Variance => _filter.TiltVariance + _gyro.Doubt;

    /// <summary>The recent mean square of the level velocity, in g times seconds.</summary>
    public double Speeds => _speeds;

    /// <summary>Starts from an attitude that is only a guess, and forgets the bias too if it is asked to.</summary>
    public void Start(bool forgetsBias)
    {
        for (int state = 0; state < (forgetsBias ? ErrorFilter.Count : ErrorFilter.Bias); state++)
        {
            _filter.Restart(
                state,
                state < ErrorFilter.Velocity ? Lost
                    : state < ErrorFilter.Bias ? FirstVelocity
                    : FirstBias
            );
        }

        _upward = 1;
        _age = _speeds = 0;
        _velocity.Clear();
        _rest.Reset();
        Clear();
    }

    public void DoubtVelocity(double variance)
    {
        _filter.Widen(ErrorFilter.Velocity, variance);
        _filter.Widen(ErrorFilter.Velocity + 1, variance);
    }

    /// <summary>Turns the attitude as the gyro says, and takes in the push, which is zero if none was felt.</summary>
    /// <param name="seconds">The step's length.</param>
    /// <param name="push">Along the board's axes. It is overwritten.</param>
    /// <param name="spin">The square of the rate.</param>
    /// <param name="feels">Whether the accelerometer gave a reading.</param>
    public void Step(double seconds, Vector push, double spin, bool feels)
    {
        Vector velocity = _velocity;
        if (feels)
        {
            _felt += seconds;
            _rest.Turn.Add(_gyro.Rate, seconds);
            _rest.Push.Add(push, seconds);
        }

        _attitude.Step(_gyro.Turn, push);
        double half = 0.5 * seconds;
        _travelX += half * (velocity.X + (velocity.X += push.X * seconds));
        _travelY += half * (velocity.Y + (velocity.Y += push.Y * seconds));
        velocity.Z += push.Z * seconds;
        double doubt = _gyro.Doubt += GyroScaleNoise * spin * seconds;
        if (
            (
                Stretch < (_elapsed += seconds)
                || GyroScaleNoise * WidestTurn < doubt * _elapsed
                || Unsure < _filter.TiltVariance + doubt
            ) && feels
        )
        {
            Correct();
        }
    }

    private void Correct()
    {
        double[] errors = _filter.Errors;
        Linear.Matrices.Fill(errors, 0);
        Predict();
        if (1e-7 < _felt)
        {
            Measure();
        }

        _attitude.Level(errors[ErrorFilter.Tilt], errors[ErrorFilter.Tilt + 1]);

        // The mean velocity is half a stretch old, and the tilt's error has leaked into it since.
        double leak = 0.5 * _velocity.Z;
        _velocity.X -= errors[ErrorFilter.Velocity] + (leak * errors[ErrorFilter.Tilt]);
        _velocity.Y -= errors[ErrorFilter.Velocity + 1] + (leak * errors[ErrorFilter.Tilt + 1]);
        _gyro.Bias.X += errors[ErrorFilter.Bias];
        _gyro.Bias.Y += errors[ErrorFilter.Bias + 1];
        _gyro.Bias.Z += errors[ErrorFilter.Bias + 2];
        Clear();
    }

    private void Clear() => _travelX = _travelY = _velocity.Z = _elapsed = _felt = _gyro.Doubt = 0;

    private void Predict()
    {
        for (int axis = 0; axis < 2; axis++)
        {
            _filter.Widen(ErrorFilter.Tilt + axis, _gyro.Doubt + ((GyroNoise + (TiltBlame * _speeds)) * _elapsed));

            // In free fall nothing is felt, so a tilt error leaks nothing and cannot be seen.
            _filter.Couple(ErrorFilter.Velocity + axis, ErrorFilter.Tilt + axis, _velocity.Z, 0, 0);

            // The mean velocity that is measured holds only a part of that leak, so the whole of it is in doubt.
            _filter.Widen(
                ErrorFilter.Velocity + axis,
                _velocity.Z * _velocity.Z * _filter.Variance(ErrorFilter.Tilt + axis)
            );

            // A bias about the frame's y tilts along its x, and one about its x against its y. Those axes are taken
            // as they lay half way through the stretch.
            Vector about = _attitude.Seen(1 - axis);
            about.AddCross(_rest.Turn, about, 0.5);
            about.Set(about, axis == 0 ? _elapsed : -_elapsed);
            _filter.Couple(ErrorFilter.Tilt + axis, ErrorFilter.Bias, about.X, about.Y, about.Z);
        }

        for (int axis = 0; axis < 3; axis++)
        {
            _filter.Widen(ErrorFilter.Bias + axis, (BiasWander + (BiasBlame * _speeds)) * _elapsed);
        }
    }

    /// <summary>It takes the mean velocity since the last correction, so that no vibration can fall in step.</summary>
    private void Measure()
    {
        double inverse = 1 / _felt,
            x = _travelX / _elapsed,
            y = _travelY / _elapsed,
            pushes = 4 * inverse * inverse * Square(_velocity.X - x, _velocity.Y - y);
        _age = _age + _felt < SwaySeconds ? _age + _felt : SwaySeconds;
        _speeds += (Square(x, y) - _speeds) * (_felt < _age ? _felt / _age : 1);
        _upward += (_velocity.Z - (_felt * _upward)) / (1 + _felt);
        double youth = 1 - (_age * (1 / SwaySeconds)),
            noise = (LeastSway + (Sway * _speeds) + (FirstSway * pushes * youth * youth)) * inverse;
        _filter.Fuse(ErrorFilter.Velocity, x, noise);
        _filter.Fuse(ErrorFilter.Velocity + 1, y, noise);
        if (_rest.Weigh(_felt) && (noise = _rest.Measure(_bias)) < Lost)
        {
            LearnAtRest(noise, pushes);
        }
    }

    private static double Square(double x, double y) => (x * x) + (y * y);

    private void LearnAtRest(double noise, double pushes)
    {
        Vector up = _attitude.Up;
        _miss.SetDifference(_bias, _gyro.Bias);
        double miss = _miss.Square,
            whole = _bias.Square,
            aboutUp = _miss.Dot(up);
        bool fits = true;
        for (int axis = 0; axis < 3; axis++)
        {
            double part = _miss.Along(axis);
            fits &= part * part < 16 * (_filter.Variance(ErrorFilter.Bias + axis) + noise);
        }

        // A steady rate about the vertical may be a turn. It is not at the start, or if it is much nearer to zero.
        bool wasWrong =
            Adrift < miss && (_age < YoungSeconds || (!fits && (2 * aboutUp * aboutUp < miss || 4 * whole < miss)));
        if (LargestBias < whole || !(fits || wasWrong))
        {
            return;
        }

        if (wasWrong)
        {
            // What has passed for a velocity so far was that bias's doing.
            for (int state = 0; state < ErrorFilter.Count; state++)
            {
                _filter.Restart(
                    state,
                    state < ErrorFilter.Velocity || state >= ErrorFilter.Bias ? pushes + miss : Lost
                );
            }

            _speeds = 0;
            _age = SwaySeconds;
        }

        // The part about the vertical may be a turn after all, so the rest leaves it open to what motion will show.
        up.Set(up, _bias.Dot(up));
        for (int axis = 0; axis < 3; axis++)
        {
            double known = _filter.Variance(ErrorFilter.Bias + axis),
                doubt = up.Along(axis);
            doubt *= MayBeATurn * doubt;
            _doubts[axis] = known < doubt ? known : doubt;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            _filter.Fuse(ErrorFilter.Bias + axis, _miss.Along(axis), noise);
        }

        for (int axis = 0; axis < 3; axis++)
        {
            _filter.Widen(ErrorFilter.Bias + axis, _doubts[axis]);
        }
    }
}
