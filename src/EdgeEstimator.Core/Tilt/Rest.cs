namespace EdgeEstimator.Tilt;

/// <summary>
/// Measures a gyro's bias while its rate is steady: the mean rate over two seconds, less the turn that gravity made
/// meanwhile. So a slow tilt is never taken for a bias. A steady turn about the vertical is left for the caller.
/// </summary>
internal sealed class Rest
{
    /// <summary>The squares of the changes that end a rest: about a degree a second, and about a degree.</summary>
    private const double SteadyRate = 4e-4;
    private const double SteadyPush = 4e-4;

    private const double WindowSeconds = 0.95;

    /// <summary>The variance of a bias that was measured in a perfect rest.</summary>
    private const double Noise = 3e-7;

    /// <summary>Since the last <see cref="Weigh"/>: the rates and the pushes, summed over time along the board's axes.</summary>
    public double TurnX,
        TurnY,
        TurnZ,
        PushX,
        PushY,
        PushZ;

    /// <summary>The bias as last measured.</summary>
    public readonly double[] Bias = new double[3];

    /// <summary>Its variance. Gravity's turn may have been a gentle push, so that is in doubt as a whole.</summary>
    public double Variance;

    /// <summary>The mean rates and then pushes, of the window that is filling and of the one before.</summary>
    private readonly double[] _now = new double[6];
    private readonly double[] _before = new double[6];
    private double _seconds;
    private bool _hasBefore;

    public void Reset()
    {
        Linear.Matrices.Fill(_now, 0);
        TurnX = TurnY = TurnZ = PushX = PushY = PushZ = _seconds = 0;
        _hasBefore = false;
    }

    /// <summary>Takes the sums, which are of so many seconds, and says whether that has given a new bias.</summary>
    public bool Weigh(double seconds)
    {
        double[] now = _now;
        double inverse = 1 / seconds,
            x = (TurnX * inverse) - now[0],
            y = (TurnY * inverse) - now[1],
            z = (TurnZ * inverse) - now[2];

        // A mean of only a few readings is noisier.
        if (SteadyRate * (1 + (0.1 * inverse)) < (x * x) + (y * y) + (z * z))
        {
            _seconds = 0;
            _hasBefore = false;
        }

        double share = seconds / (_seconds += seconds);
        now[0] += x * share;
        now[1] += y * share;
        now[2] += z * share;
        now[3] += ((PushX * inverse) - now[3]) * share;
        now[4] += ((PushY * inverse) - now[4]) * share;
        now[5] += ((PushZ * inverse) - now[5]) * share;
        TurnX = TurnY = TurnZ = PushX = PushY = PushZ = 0;
        return WindowSeconds < _seconds && CloseWindow();
    }

    private bool CloseWindow()
    {
        double[] now = _now,
            before = _before;
        double moved = 0,
            weight = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            int next = 3 + ((axis + 1) % 3),
                last = 3 + ((axis + 2) % 3);
            double turn = (now[next] * before[last]) - (now[last] * before[next]);
            Bias[axis] = (0.5 * (now[axis] + before[axis])) - (turn / _seconds);
            moved += turn * turn;
            weight += now[3 + axis] * before[3 + axis];
        }

        Variance = Noise + moved;

        // In free fall, or under a push, what is felt is not gravity.
        bool isMeasured = _hasBefore && moved < SteadyPush && 0.5 < weight && weight < 2;
        for (int at = 0; at < now.Length; at++)
        {
            before[at] = now[at];
        }

        _hasBefore = true;
        _seconds = 0;
        return isMeasured;
    }
}
