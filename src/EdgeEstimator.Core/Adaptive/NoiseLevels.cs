using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// The variances that the hypotheses work with, each for one period: what the model states, raised by what the
/// readings show. Motion that the model leaves open is measured in the sensor's noise, so no unit enters.
/// </summary>
internal sealed class NoiseLevels
{
    /// <summary>What a period adds, as a share of the noise's variance, where the model does not say.</summary>
    internal const double UsualCreep = 1e-5;
    internal const double UsualSteady = 2e-3;
    internal const double UsualSudden = 1;

    /// <summary>The chance that a rest ends in one period, where the model does not say.</summary>
    internal const double UsualChangeRate = 0.006;

    /// <summary>Sudden motion that the model leaves open is at least five times as brisk as steady motion.</summary>
    private const double SuddenOverSteady = 25;

    /// <summary>Agility that a move called for is halved in 70 readings.</summary>
    private const double BoostKept = 0.99;

    /// <summary>Every variance is divided by, and no reading is known this well.</summary>
    /// <floats>1e-17</floats>
    internal const double LeastVariance = 1e-80;

    /// <summary>The sensor's white noise, its drift, and the further drift of a burst.</summary>
    public double Noise,
        Drift,
        Burst;

    /// <summary>What is added to a resting position, and to a steady and a suddenly changing velocity.</summary>
    public double Creep,
        Steady,
        Sudden;

    public readonly bool Drifts;
    public readonly double ChangeRate,
        SlowDrift;

    private readonly double _noise,
        _drift,
        _driftPeriods,
        _driftKept,
        _roughness,
        _creep,
        _steady,
        _sudden;
    private double _boost;

    public NoiseLevels(AdaptiveSettings settings, double period)
    {
        double cubed = period * period * period;
        _noise = settings.SensorNoise * settings.SensorNoise;
        _drift = settings.Drift * settings.Drift;
        Burst = settings.BurstDrift * settings.BurstDrift;
        SlowDrift = settings.SlowDrift * settings.SlowDrift;
        _creep = settings.RestNoise * settings.RestNoise * period;
        _steady = settings.SteadyNoise * settings.SteadyNoise * cubed;
        _sudden = settings.SuddenNoise * settings.SuddenNoise * cubed;
        ChangeRate = settings.RestSeconds == 0 ? UsualChangeRate : period / settings.RestSeconds;
        Drifts = _drift + Burst != 0;
        _driftPeriods = settings.DriftSeconds / period;
        double kept = _driftKept = Drifts ? PortableMath.Exp(-1 / _driftPeriods) : 0;

        // A third difference has the variance 20 - 30 ρ₁ + 12 ρ₂ - 2 ρ₃, in the correlations ρ of what is differenced.
        _roughness = _noise + (_drift * (1 - (kept * (1.5 - (kept * (0.6 - (0.1 * kept)))))));
    }

    /// <summary>The variance of a reading's whole error as the model states it; 0 if it does not.</summary>
    public double Stated => _noise + _drift;

    /// <summary>The roughness that the stated errors make.</summary>
    public double StatedRoughness => _roughness;

    public double DriftKeptOver(double time) => time == 1 ? _driftKept : PortableMath.Exp(-time / _driftPeriods);

    /// <summary>Forgets every reading, and takes the next to be this noisy.</summary>
    public void Reset(double noise)
    {
        Noise = noise;
        Drift = _boost = 0;
    }

    /// <summary>From the next <see cref="Follow"/> on, and for a while, sudden motion is at least this agile.</summary>
    public void Boost(double agility) => _boost = _boost < agility ? agility : _boost;

    public void DropBoost() => _boost = 0;

    /// <summary>Takes up what the learner knows by now.</summary>
    public void Follow(NoiseLearner learner)
    {
        // A boost fades with each reading, whether or not it was followed.
        for (; learner.Unfollowed > 1 && _boost != 0; learner.Unfollowed--)
        {
            _boost *= BoostKept;
        }

        learner.Unfollowed = 0;
        learner.HasNews = false;
        double noise;
        if (_noise < LeastVariance)
        {
            noise = learner.Roughness < learner.Rounding ? learner.Rounding : learner.Roughness;
            noise = noise < LeastVariance ? LeastVariance : noise;
        }
        else
        {
            double scale = (learner.Roughness - learner.RoughnessOfMotion) / _roughness;
            scale = scale < 1 ? 1 : scale;
            noise = scale * _noise;
            Drift = scale * _drift;
        }

        Noise = noise;
        Creep = _creep == 0 ? UsualCreep * noise : _creep;
        Steady = _steady == 0 ? UsualSteady * noise : _steady;
        double sudden =
            _sudden != 0 ? _sudden
            : UsualSudden * noise < SuddenOverSteady * Steady ? SuddenOverSteady * Steady
            : UsualSudden * noise;
        Sudden = sudden < _boost ? _boost : sudden;
        _boost = _boost < LeastVariance ? 0 : _boost * BoostKept;
    }
}
