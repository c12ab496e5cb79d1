namespace EdgeEstimator.Tilt;

/// <summary>
/// A Kalman filter of seven errors: of the tilt and the velocity along the frame's x and y, and of the gyro's three
/// biases. A bias error makes a tilt error, which lets gravity leak into the velocity.
/// </summary>
internal sealed class ErrorFilter
{
    public const int Tilt = 0,
        Velocity = 2,
        Bias = 4,
        Count = 7;

    /// <summary>Where each entry of the covariance is kept, since only one triangle is.</summary>
    // csharpier-ignore
    private static readonly byte[] Places =
    {
        0, 1, 3, 6, 10, 15, 21,
        1, 2, 4, 7, 11, 16, 22,
        3, 4, 5, 8, 12, 17, 23,
        6, 7, 8, 9, 13, 18, 24,
        10, 11, 12, 13, 14, 19, 25,
        15, 16, 17, 18, 19, 20, 26,
        21, 22, 23, 24, 25, 26, 27,
    };

    /// <summary>What the measurements since the caller last cleared them say of each error.</summary>
    /// <scratch />
    public readonly double[] Errors = new double[Count];

    private readonly double[] _covariance = new double[Count * (Count + 1) / 2];

    /// <scratch />
    private readonly double[] _column = new double[Count];

    /// <summary>The variance of the tilt about each level axis.</summary>
    public double TiltVariance => 0.5 * (_covariance[0] + _covariance[2]);

    public double Variance(int state) => _covariance[Places[state * (Count + 1)]];

    public void Widen(int state, double variance) => _covariance[Places[state * (Count + 1)]] += variance;

    /// <summary>Forgets all that is known of an error.</summary>
    public void Restart(int state, double variance)
    {
        for (int other = 0; other < Count; other++)
        {
            _covariance[Places[(state * Count) + other]] = other == state ? variance : 0;
        }

        Errors[state] = 0;
    }

    /// <summary>Lets one error grow by multiples of three others, of which the first is given.</summary>
    public void Couple(int state, int cause, double first, double second, double third)
    {
        double[] covariance = _covariance;
        byte[] places = Places;

        // It begins and ends with its own variance, which takes the causes as they were and as they are by then.
        for (int other = state; other <= state + Count; other++)
        {
            int row = (other < Count ? other : other - Count) * Count,
                place = places[row + state];
            row += cause;
            covariance[place] =
                covariance[place]
                + (first * covariance[places[row]])
                + (second * covariance[places[row + 1]])
                + (third * covariance[places[row + 2]]);
        }
    }

    /// <summary>Takes in a measurement of one error.</summary>
    public void Fuse(int state, double measured, double noise)
    {
        double[] covariance = _covariance,
            column = _column;
        double[] errors = Errors;
        double inverse = 1 / (Variance(state) + noise),
            miss = measured - errors[state];
        for (int row = 0; row < Count; row++)
        {
            column[row] = covariance[Places[(state * Count) + row]];
        }

        for (int row = 0, at = 0; row < Count; row++)
        {
            double gain = column[row] * inverse;
            errors[row] += gain * miss;
            for (int other = 0; other <= row; other++)
            {
                covariance[at++] -= gain * column[other];
            }
        }
    }
}
