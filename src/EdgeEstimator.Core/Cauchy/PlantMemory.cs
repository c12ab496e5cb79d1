using EdgeEstimator.Linear;

namespace EdgeEstimator.Cauchy;

/// <summary>Tells a plant of two states that a few readings pin down from one that takes many.</summary>
internal static class PlantMemory
{
    /// <summary>On random plants, restarted windows were honest above a tenth. This leaves a margin.</summary>
    private const double LeastFreshShare = 0.25;
    private const int Settling = 200;

    /// <summary>Whether most of a Kalman filter's settled variance, in either state, is older than a window.</summary>
    public static bool Outlasts(CauchySystem system, int window)
    {
        var noise = new double[4];
        for (int at = 0; at < system.Noise.Length; at += 2)
        {
            noise[0] += system.Noise[at] * system.Noise[at];
            noise[1] += system.Noise[at] * system.Noise[at + 1];
            noise[3] += system.Noise[at + 1] * system.Noise[at + 1];
        }

        var factors = new double[4];
        var gain = new double[2];
        FactoredCovariance.Factor(noise, 2, factors);
        var covariance = new FactoredCovariance(2);
        double first = 0,
            second = 0;
        for (int step = 1; step <= Settling; step++)
        {
            covariance.Predict(system.A, factors);
            for (int channel = 0; channel < system.SensorScales.Length; channel++)
            {
                double scale = system.SensorScales[channel];
                covariance.Observe(system.C, 2 * channel, scale * scale, gain);
            }

            first = step < window ? covariance.Variance(0) : first;
            second = step < window ? covariance.Variance(1) : second;
        }

        return first <= LeastFreshShare * covariance.Variance(0) || second <= LeastFreshShare * covariance.Variance(1);
    }
}
