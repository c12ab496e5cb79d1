namespace EdgeEstimator.Tilt;

/// <summary>
/// Corrects the gyro's attitude a few times a second. What the accelerometer feels beyond gravity adds up to a
/// velocity, and no board speeds up for long, so one that keeps growing is a tilt error. Pushes are in g.
/// </summary>
internal sealed class Leveller
{
    /// <summary>The variance of a tilt of which nothing is known.</summary>
    public const double Lost = 1;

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

    public readonly Rest Rest = new();

    /// <summary>Seconds since the last correction, the part of them with a push, and the sum of the turns squared.</summary>
    public double Elapsed,
        Felt,
        Spin;

    /// <summary>The variances that have come on top of the usual ones since then.</summary>
    public double TiltDoubt,
        VelocityDoubt;

    /// <summary>The tilt's variance about each level axis, after the last correction.</summary>
    public double Variance;

    private readonly ErrorFilter _filter = new();
    private readonly Attitude _attitude;
    private readonly Gyro _gyro;
    private double _velocityX,
        _velocityY,
        _speeds,
        _upward,
        _age;

    public Leveller(Attitude attitude, Gyro gyro)
    {
        _attitude = attitude;
        _gyro = gyro;
    }

    /// <summary>Whether gravity has lately pointed down, which no correction of a small error can mend.</summary>
    public bool IsUpsideDown => _upward < 0;

    /// <summary>The recent mean square of the level velocity, in g times seconds.</summary>
    public double Speeds => _speeds;

    public void ForgetBias()
    {
        _gyro.Reset();
        for (int axis = 0; axis < 3; axis++)
        {
            _filter.Restart(ErrorFilter.Bias + axis, FirstBias);
        }
    }

    /// <summary>Starts from an attitude that is only a guess.</summary>
    public void Start()
    {
        for (int axis = 0; axis < 2; axis++)
        {
            _filter.Restart(ErrorFilter.Tilt + axis, Lost);
            _filter.Restart(ErrorFilter.Velocity + axis, FirstVelocity);
        }

        Variance = Lost;
        _upward = 1;
        _velocityX = _velocityY = _age = _speeds = 0;
        Rest.Reset();
        Clear();
    }

    public void Correct()
    {
        ErrorFilter filter = _filter;
        Attitude attitude = _attitude;
        Predict();
        if (1e-7 < Felt)
        {
            Measure();
        }

        double[] errors = filter.Errors;
        attitude.Level(errors[ErrorFilter.Tilt], errors[ErrorFilter.Tilt + 1]);

        // The mean velocity is half a stretch old, and the tilt's error has leaked into it since.
        _velocityX += attitude.PushX - errors[ErrorFilter.Velocity] - (0.5 * attitude.PushZ * errors[ErrorFilter.Tilt]);
        _velocityY +=
            attitude.PushY - errors[ErrorFilter.Velocity + 1] - (0.5 * attitude.PushZ * errors[ErrorFilter.Tilt + 1]);
        _gyro.BiasX += errors[ErrorFilter.Bias];
        _gyro.BiasY += errors[ErrorFilter.Bias + 1];
        _gyro.BiasZ += errors[ErrorFilter.Bias + 2];
        Linear.Matrices.Fill(errors, 0);
        Variance = 0.5 * (filter.Variance(ErrorFilter.Tilt) + filter.Variance(ErrorFilter.Tilt + 1));
        Clear();
    }

    private void Clear()
    {
        _attitude.ClearSums();
        Elapsed = Felt = Spin = TiltDoubt = VelocityDoubt = 0;
    }

    private void Predict()
    {
        ErrorFilter filter = _filter;
        Attitude attitude = _attitude;
        for (int axis = 0; axis < 2; axis++)
        {
            filter.Widen(
                ErrorFilter.Tilt + axis,
                TiltDoubt + ((GyroNoise + (TiltBlame * _speeds)) * Elapsed) + (GyroScaleNoise * Spin)
            );

            // In free fall nothing is felt, so a tilt error leaks nothing and cannot be seen.
            filter.Couple(ErrorFilter.Velocity + axis, ErrorFilter.Tilt + axis, attitude.PushZ);
            filter.Widen(ErrorFilter.Velocity + axis, VelocityDoubt);
        }

        filter.Couple(ErrorFilter.Tilt, ErrorFilter.Bias, attitude.Yx);
        filter.Couple(ErrorFilter.Tilt, ErrorFilter.Bias + 1, attitude.Yy);
        filter.Couple(ErrorFilter.Tilt, ErrorFilter.Bias + 2, attitude.Yz);
        filter.Couple(ErrorFilter.Tilt + 1, ErrorFilter.Bias, -attitude.Xx);
        filter.Couple(ErrorFilter.Tilt + 1, ErrorFilter.Bias + 1, -attitude.Xy);
        filter.Couple(ErrorFilter.Tilt + 1, ErrorFilter.Bias + 2, -attitude.Xz);
        for (int axis = 0; axis < 3; axis++)
        {
            filter.Widen(ErrorFilter.Bias + axis, (BiasWander + (BiasBlame * _speeds)) * Elapsed);
        }
    }

    /// <summary>It takes the mean velocity since the last correction, so that no vibration can fall in step.</summary>
    private void Measure()
    {
        Attitude attitude = _attitude;
        double inverse = 1 / Felt,
            pushes = ((attitude.PushX * attitude.PushX) + (attitude.PushY * attitude.PushY)) * inverse * inverse,
            x = _velocityX + (attitude.TravelX / Elapsed),
            y = _velocityY + (attitude.TravelY / Elapsed);
        _age = _age + Felt < SwaySeconds ? _age + Felt : SwaySeconds;
        _speeds += ((x * x) + (y * y) - _speeds) * (Felt < _age ? Felt / _age : 1);
        _upward += (attitude.PushZ - (Felt * _upward)) / (1 + Felt);
        double youth = 1 - (_age * (1 / SwaySeconds)),
            noise = (LeastSway + (Sway * _speeds) + (FirstSway * pushes * youth * youth)) * inverse;
        _filter.Fuse(ErrorFilter.Velocity, x, noise);
        _filter.Fuse(ErrorFilter.Velocity + 1, y, noise);
        if (Rest.Weigh(Felt))
        {
            LearnAtRest(Rest.Bias, pushes);
        }
    }

    private void LearnAtRest(double[] bias, double pushes)
    {
        double x = bias[0] - _gyro.BiasX,
            y = bias[1] - _gyro.BiasY,
            z = bias[2] - _gyro.BiasZ;
        double miss = (x * x) + (y * y) + (z * z),
            whole = (bias[0] * bias[0]) + (bias[1] * bias[1]) + (bias[2] * bias[2]),
            aboutUp = (x * _attitude.UpX) + (y * _attitude.UpY) + (z * _attitude.UpZ);
        bool fits = Fits(0, x) && Fits(1, y) && Fits(2, z);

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
        double vertical = (bias[0] * _attitude.UpX) + (bias[1] * _attitude.UpY) + (bias[2] * _attitude.UpZ);
        vertical *= MayBeATurn * vertical;
        double doubtX = Least(0, vertical * _attitude.UpX * _attitude.UpX),
            doubtY = Least(1, vertical * _attitude.UpY * _attitude.UpY),
            doubtZ = Least(2, vertical * _attitude.UpZ * _attitude.UpZ);
        _filter.Fuse(ErrorFilter.Bias, x, Rest.Variance);
        _filter.Fuse(ErrorFilter.Bias + 1, y, Rest.Variance);
        _filter.Fuse(ErrorFilter.Bias + 2, z, Rest.Variance);
        _filter.Widen(ErrorFilter.Bias, doubtX);
        _filter.Widen(ErrorFilter.Bias + 1, doubtY);
        _filter.Widen(ErrorFilter.Bias + 2, doubtZ);
    }

    private double Least(int axis, double variance)
    {
        double known = _filter.Variance(ErrorFilter.Bias + axis);
        return known < variance ? known : variance;
    }

    private bool Fits(int axis, double miss) =>
        miss * miss < 16 * (_filter.Variance(ErrorFilter.Bias + axis) + Rest.Variance);
}
