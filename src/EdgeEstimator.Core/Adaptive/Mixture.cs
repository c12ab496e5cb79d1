namespace EdgeEstimator.Adaptive;

/// <summary>
/// Three hypotheses, at rest, steady and sudden, run as Blom and Bar-Shalom's interacting multiple models: before each
/// sample every one takes in the chance that the target has just changed over from another.
/// </summary>
internal sealed class Mixture(NoiseLevels levels)
{
    /// <summary>No hypothesis is ever ruled out, so no sum of weights is zero.</summary>
    /// <floats>1e-12</floats>
    private const double LeastWeight = 1e-100;

    /// <summary>
    /// Steady motion ends about three times as soon as a rest does, and sudden motion ten times as soon.
    /// </summary>
    private const double SteadyEnds = 10.0 / 3;
    private const double SuddenEnds = 10;

    /// <summary>
    /// What the three believe together: the mean as of the last <see cref="Average"/>, and the rest as of
    /// <see cref="Combine"/>.
    /// </summary>
    public readonly Hypothesis Combined = new(true, levels.Drifts);

    public Hypothesis Rest = new(false, levels.Drifts),
        Steady = new(true, levels.Drifts),
        Sudden = new(true, levels.Drifts);

    private Hypothesis _nextRest = new(false, levels.Drifts),
        _nextSteady = new(true, levels.Drifts),
        _nextSudden = new(true, levels.Drifts);

    /// <summary>
    /// The chances that each motion lasts through a step, and the length of the step that they are for.
    /// </summary>
    private double _restLasts,
        _steadyLasts,
        _suddenLasts,
        _restEnds,
        _steadyEnds,
        _suddenEnds,
        _time = -1;
    private bool _isCombined;

    /// <summary>The reading that the three expect together.</summary>
    public double Expected =>
        (Rest.Weight * (Rest.Position + Rest.Drift))
        + (Steady.Weight * (Steady.Position + Steady.Drift))
        + (Sudden.Weight * (Sudden.Position + Sudden.Drift));

    /// <summary>The variance that a period adds to the velocity, as far as is believed now.</summary>
    public double Agility => (Steady.Weight * levels.Steady) + (Sudden.Weight * levels.Sudden);

    /// <summary>The variance of the last reading, by the weights as they are now.</summary>
    public double Variance =>
        (Rest.Weight * Rest.Variance) + (Steady.Weight * Steady.Variance) + (Sudden.Weight * Sudden.Variance);

    /// <summary>The probability density of the last reading.</summary>
    public double Density => Hypothesis.DensityOfEvidence * (Rest.Evidence + Steady.Evidence + Sudden.Evidence);

    /// <summary>Starts afresh from one reading, with no hypothesis preferred.</summary>
    public void Start(double reading, double velocity, double velocityVariance)
    {
        Rest.Weight = Steady.Weight = Sudden.Weight = 1.0 / 3;
        _nextRest.Root = _nextSteady.Root = _nextSudden.Root = 0;
        Rest.Variance = Steady.Variance = Sudden.Variance = 0;
        Place(reading);
        SetVelocity(velocity, velocityVariance);
    }

    /// <summary>Takes the position from one reading, and keeps what is known of the motion.</summary>
    public void Place(double reading)
    {
        Rest.Place(reading, levels.Noise, levels.Drift);
        Steady.Place(reading, levels.Noise, levels.Drift);
        Sudden.Place(reading, levels.Noise, levels.Drift);
    }

    /// <summary>Follows <see cref="Place"/>.</summary>
    public void SetVelocity(double velocity, double variance)
    {
        Steady.Velocity = Sudden.Velocity = velocity;
        Steady.Pvv = Sudden.Pvv = variance;
        if (Hypothesis.OddSurprise * variance < velocity * velocity)
        {
            Rest.Weight = LeastWeight;
            Steady.Weight = Sudden.Weight = 0.5;
        }
    }

    public void Shift(double distance)
    {
        Rest.Position += distance;
        Steady.Position += distance;
        Sudden.Position += distance;
    }

    public void Predict(double time)
    {
        if (time != _time)
        {
            WorkOutChances(time);
        }

        Hypothesis rest = Rest,
            steady = Steady,
            sudden = Sudden;
        double fromRest = _restEnds * rest.Weight,
            fromSteady = _steadyEnds * steady.Weight,
            fromSudden = _suddenEnds * sudden.Weight;
        _nextRest.Predict(rest, steady, sudden, _restLasts * rest.Weight, fromSteady, fromSudden, time, levels.Creep);
        _nextSteady.Predict(
            rest,
            steady,
            sudden,
            fromRest,
            _steadyLasts * steady.Weight,
            2 * fromSudden,
            time,
            levels.Steady
        );
        _nextSudden.Predict(
            rest,
            steady,
            sudden,
            fromRest,
            fromSteady,
            _suddenLasts * sudden.Weight,
            time,
            levels.Sudden
        );
        Rest = _nextRest;
        Steady = _nextSteady;
        Sudden = _nextSudden;
        _nextRest = rest;
        _nextSteady = steady;
        _nextSudden = sudden;
        if (levels.Drifts)
        {
            double kept = levels.DriftKeptOver(time);
            Rest.Fade(kept, levels.Drift);
            Steady.Fade(kept, levels.Drift);
            Sudden.Fade(kept, levels.Drift + levels.Burst);
        }
    }

    /// <summary>Holds a reading against each hypothesis, and gives its distance from what they expected.</summary>
    public double Assess(double reading)
    {
        double noise = levels.Noise;
        return Rest.Assess(reading, noise) + Steady.Assess(reading, noise) + Sudden.Assess(reading, noise);
    }

    /// <summary>
    /// Whether that reading lies within some standard deviations, squared, of what any of them expected.
    /// </summary>
    public bool Explains(double gateSquared) =>
        Sudden.Surprise < gateSquared || Steady.Surprise < gateSquared || Rest.Surprise < gateSquared;

    /// <summary>Fuses the reading that was assessed, and weighs the hypotheses by how well each foresaw it.</summary>
    /// <returns>The <see cref="Agility"/> by those weights, which spares the interpreter a call.</returns>
    public double Fuse()
    {
        double noise = levels.Noise,
            scale = 1 / (Rest.Evidence + Steady.Evidence + Sudden.Evidence);
        Rest.Fuse(noise, scale);
        Steady.Fuse(noise, scale);
        Sudden.Fuse(noise, scale);
        return (Steady.Weight * levels.Steady) + (Sudden.Weight * levels.Sudden);
    }

    public void Average()
    {
        Hypothesis steady = Steady,
            sudden = Sudden;
        double position = Rest.Position;
        Combined.Position =
            position + (steady.Weight * (steady.Position - position)) + (sudden.Weight * (sudden.Position - position));
        Combined.Velocity = (steady.Weight * steady.Velocity) + (sudden.Weight * sudden.Velocity);
        _isCombined = false;
    }

    /// <summary>Works out the covariance of the average, which a step that publishes nothing does not need.</summary>
    public Hypothesis Combine()
    {
        if (!_isCombined)
        {
            double position = Combined.Position,
                velocity = Combined.Velocity;
            Combined.Predict(Rest, Steady, Sudden, Rest.Weight, Steady.Weight, Sudden.Weight, 0, 0);
            Combined.Position = position;
            Combined.Velocity = velocity;
            _isCombined = true;
        }

        return Combined;
    }

    /// <summary>
    /// A rest or steady motion gives way to either of the others alike. Sudden motion turns steady two times in three.
    /// </summary>
    private void WorkOutChances(double time)
    {
        double changes = (time * levels.ChangeRate) + LeastWeight;
        _time = time;
        _restLasts = 1 / (1 + changes);
        _steadyLasts = 1 / (1 + (SteadyEnds * changes));
        _suddenLasts = 1 / (1 + (SuddenEnds * changes));
        _restEnds = 0.5 * changes * _restLasts;
        _steadyEnds = 0.5 * SteadyEnds * changes * _steadyLasts;
        _suddenEnds = SuddenEnds / 3 * changes * _suddenLasts;
    }
}
