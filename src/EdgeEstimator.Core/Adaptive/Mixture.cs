using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// Three hypotheses, at rest, steady and sudden, run as Blom and Bar-Shalom's interacting multiple models: before each
/// sample every one takes in the chance that the target has just changed over from another.
/// </summary>
internal sealed class Mixture
{
    /// <summary>No hypothesis is ever ruled out, so no sum of weights is zero.</summary>
    private const double LeastWeight = 1e-100;

    /// <summary>Steady motion ends about three times as soon as a rest does, and sudden motion ten times as soon.</summary>
    private const double SteadyEnds = 10.0 / 3;
    private const double SuddenEnds = 10;

    /// <summary>Hypotheses are weighed by Student's t with five degrees of freedom, so that one odd reading decides nothing.</summary>
    private const double Freedom = 5;
    private const double PeakDensity = 0.3796;

    /// <summary>A reading beyond three standard deviations counts as noisier, the more so the further out it lies.</summary>
    private const double OddSurprise = 9;

    /// <summary>What the three believe together, as of the last <see cref="Combine"/>.</summary>
    public readonly Hypothesis Combined = new();

    private readonly NoiseLevels _levels;
    private Hypothesis _rest = new(),
        _steady = new(),
        _sudden = new();
    private Hypothesis _nextRest = new(),
        _nextSteady = new(),
        _nextSudden = new();

    public Mixture(NoiseLevels levels) => _levels = levels;

    /// <summary>The reading that the three expect together.</summary>
    public double Expected => _rest.WeightedReading + _steady.WeightedReading + _sudden.WeightedReading;

    /// <summary>The variance that a period adds to the velocity, as far as is believed now.</summary>
    public double Agility => (_steady.Weight * _levels.Steady) + (_sudden.Weight * _levels.Sudden);

    /// <summary>The variance of the last reading under sudden motion.</summary>
    public double WidestVariance => _sudden.Variance;

    /// <summary>The variance of the last reading, by the weights as they are now.</summary>
    public double Variance =>
        (_rest.Weight * _rest.Variance) + (_steady.Weight * _steady.Variance) + (_sudden.Weight * _sudden.Variance);

    /// <summary>The probability density of the last reading.</summary>
    public double Density => PeakDensity * (_rest.Evidence + _steady.Evidence + _sudden.Evidence);

    /// <summary>Starts afresh from one reading, with no hypothesis preferred.</summary>
    public void Start(double reading, double velocity, double velocityVariance)
    {
        _rest.Weight = _steady.Weight = _sudden.Weight = 1.0 / 3;
        Place(reading);
        SetVelocity(velocity, velocityVariance);
    }

    /// <summary>Takes the position from one reading, and keeps what is known of the motion.</summary>
    public void Place(double reading)
    {
        _rest.Place(reading, _levels.Noise, _levels.Drift);
        _steady.Place(reading, _levels.Noise, _levels.Drift);
        _sudden.Place(reading, _levels.Noise, _levels.Drift);
    }

    /// <summary>Follows <see cref="Place"/>.</summary>
    public void SetVelocity(double velocity, double variance)
    {
        _steady.Velocity = _sudden.Velocity = velocity;
        _steady.Pvv = _sudden.Pvv = variance;
        _rest.Velocity = _rest.Pvv = 0;
        if (OddSurprise * variance < velocity * velocity)
        {
            _rest.Weight = LeastWeight;
            _steady.Weight = _sudden.Weight = 0.5;
        }
    }

    public void Shift(double distance)
    {
        _rest.Position += distance;
        _steady.Position += distance;
        _sudden.Position += distance;
    }

    public void Predict(double time)
    {
        NoiseLevels levels = _levels;
        Mix(time * levels.ChangeRate);
        _rest.Rest(time, levels.Creep);
        _steady.Move(time, levels.Steady);
        _sudden.Move(time, levels.Sudden);
        if (levels.Drifts)
        {
            double kept = levels.DriftKeptOver(time);
            _rest.Fade(kept, levels.Drift);
            _steady.Fade(kept, levels.Drift);
            _sudden.Fade(kept, levels.Drift + levels.Burst);
        }
    }

    /// <summary>Holds a reading against each hypothesis, and gives the least of their surprises.</summary>
    public double Assess(double reading)
    {
        double rest = Assess(_rest, reading),
            steady = Assess(_steady, reading),
            sudden = Assess(_sudden, reading);
        double least = rest < steady ? rest : steady;
        return least < sudden ? least : sudden;
    }

    /// <summary>Fuses the reading that was assessed, and weighs the hypotheses by how well each foresaw it.</summary>
    public void Fuse()
    {
        double scale = 1 / (_rest.Evidence + _steady.Evidence + _sudden.Evidence);
        Fuse(_rest, scale);
        Fuse(_steady, scale);
        Fuse(_sudden, scale);
    }

    public void Combine()
    {
        Combined.Copy(_rest, _rest.Weight + LeastWeight);
        Combined.Absorb(_steady, _steady.Weight);
        Combined.Absorb(_sudden, _sudden.Weight);
    }

    /// <summary>A rest or steady motion gives way to either of the others alike. Sudden motion mostly turns steady.</summary>
    private void Mix(double changes)
    {
        Hypothesis rest = _nextRest,
            steady = _nextSteady,
            sudden = _nextSudden;
        double staysAtRest = _rest.Weight / (1 + changes),
            fromRest = 0.5 * changes * staysAtRest;
        double staysSteady = _steady.Weight / (1 + (SteadyEnds * changes)),
            fromSteady = 0.5 * SteadyEnds * changes * staysSteady;
        double staysSudden = _sudden.Weight / (1 + (SuddenEnds * changes)),
            fromSudden = SuddenEnds / 3 * changes * staysSudden;
        rest.Copy(_rest, staysAtRest + LeastWeight);
        rest.Absorb(_steady, fromSteady);
        rest.Absorb(_sudden, fromSudden);
        steady.Copy(_steady, staysSteady + LeastWeight);
        steady.Absorb(_rest, fromRest);
        steady.Absorb(_sudden, 2 * fromSudden);
        sudden.Copy(_sudden, staysSudden + LeastWeight);
        sudden.Absorb(_rest, fromRest);
        sudden.Absorb(_steady, fromSteady);

        _nextRest = _rest;
        _nextSteady = _steady;
        _nextSudden = _sudden;
        _rest = rest;
        _steady = steady;
        _sudden = sudden;
    }

    private double Assess(Hypothesis hypothesis, double reading)
    {
        double surprise = hypothesis.Compare(reading, _levels.Noise),
            tail = Freedom / (Freedom + surprise);
        hypothesis.Evidence = hypothesis.Weight * tail * tail * tail / PortableMath.Sqrt(hypothesis.Variance);
        return surprise;
    }

    private void Fuse(Hypothesis hypothesis, double scale)
    {
        double noise = _levels.Noise,
            excess = hypothesis.Surprise - OddSurprise;
        hypothesis.Weight = hypothesis.Evidence * scale;
        hypothesis.Fuse(noise, excess < 0 ? 0 : noise * excess * (1 / OddSurprise));
    }
}
