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

    /// <summary>Summed over time along the board's axes: the rates since <see cref="Weigh"/>, and the window's pushes.</summary>
    public readonly Vector Turn = new(),
        Push = new();

    /// <summary>The mean rate, in which all earlier windows of this rest together count as one.</summary>
    private readonly Vector _rate = new();

    /// <summary>The mean push of the window before, or zero if the rest began with this one.</summary>
    private readonly Vector _before = new();

    private double _seconds;

    public void Reset()
    {
        Turn.Clear();
        _rate.Clear();
        Interrupt();
    }

    /// <summary>Takes the sums, which have grown by so many seconds, and says whether a window is full.</summary>
    public bool Weigh(double seconds)
    {
        Vector change = Turn;
        double inverse = 1 / seconds;
        change.Set(Turn, inverse);
        change.SetDifference(change, _rate);

        // A mean of only a few readings is noisier.
        bool isSteady = change.Square <= SteadyRate * (1 + (0.1 * inverse));
        _seconds += seconds;
        _rate.Add(change, isSteady ? seconds / (_seconds + (_before.Square == 0 ? 0 : WindowSeconds)) : 1);
        Turn.Clear();
        if (!isSteady)
        {
            Interrupt();
        }

        return WindowSeconds < _seconds;
    }

    /// <summary>
    /// Closes a full window, and gives the bias's variance, which is NaN if none was measured. Gravity's turn may have
    /// been a gentle push, so that is in doubt as a whole.
    /// </summary>
    public double Measure(Vector bias)
    {
        double inverse = 1 / _seconds;
        bias.Clear();
        bias.AddCross(Push, _before, inverse);
        double moved = bias.Square,
            weight = Push.Dot(_before) * inverse;
        bias.Set(bias, inverse);
        bias.SetDifference(_rate, bias);
        _before.Set(Push, inverse);
        Push.Clear();
        _seconds = 0;

        // In free fall, or under a push, what is felt is not gravity.
        return moved < SteadyPush && 0.5 < weight && weight < 2 ? Noise + moved : double.NaN;
    }

    private void Interrupt()
    {
        Push.Clear();
        _before.Clear();
        _seconds = 0;
    }
}
