using EdgeEstimator.Design.Models;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>
/// Parts what lies between a position sensor and dead reckoning, by Allan's method: over longer spans the sensor's
/// errors average out, and the aid's pile up. Each span has about the same say. In a plain likelihood the shortest
/// would decide everything, and a sensor that sways would be trusted in place of a good gyro.
/// </summary>
/// <param name="Sensor">A candidate whose sensor is the position sensor.</param>
/// <param name="Noise">The standard deviation of one reading of the aid.</param>
/// <param name="BiasDrift">How much its bias changes in a second.</param>
internal sealed record AidErrors(Candidate Sensor, double Noise, double BiasDrift)
{
    private const int Generations = 60;

    /// <summary>
    /// No span counts as more than this many differences, since real errors follow no model that closely.
    /// </summary>
    private const double MostWeight = 60;

    /// <summary>A drift must raise the log-likelihood by this much, which chance does once in 400 logs.</summary>
    private const double Handicap = 6;

    /// <summary>A difference beyond this many times the ninth decile is a slip or a false reading.</summary>
    private const double Wild = 4;

    /// <summary>
    /// Where the log is too short to show them, the aid's noise is about its roughness, and its bias drifts
    /// by this share of that.
    /// </summary>
    private const double UsualBiasDrift = 0.005;

    /// <summary>Null if the two are never there together for long enough.</summary>
    /// <param name="pairing">The sensor beside the reckoned path.</param>
    /// <param name="measure">What the aid measures.</param>
    /// <param name="aid">The roughness of its readings, and the seconds between them.</param>
    /// <param name="known">The position sensor, if it has been calibrated.</param>
    /// <param name="leastNoise">The least noise of the position sensor that is believed.</param>
    public static AidErrors? Find(
        Pairing pairing,
        Measure measure,
        (double Roughness, double Period) aid,
        Candidate? known,
        double leastNoise
    )
    {
        int order = (int)measure + 1;
        (double Span, double Variance, double Weight)[] seen =
        [
            .. pairing
                .Spans(order + 2)
                .Select(span => Observe(pairing, span, order))
                .Where(point => point.Weight >= 1 && point.Variance > 0),
        ];
        if (seen.Length < 3)
        {
            return null;
        }

        double white = Math.Max(Math.Sqrt(seen[0].Variance / SpecialFunctions.Binomial(2 * order, order)), leastNoise);

        // A point holds the logarithms of the aid's two numbers, of the sensor's noise, and of its
        // drift's size and time.
        AidErrors At(double[] point) =>
            new(
                known
                    ?? new Candidate(
                        PlantKind.ConstantVelocity,
                        0,
                        Math.Max(white * Math.Exp(Math.Max(point[2], -2)), leastNoise)
                    )
                    {
                        Drift =
                            point.Length == 3
                                ? null
                                : new Drift(
                                    white * Math.Exp(point[3]),
                                    Math.Clamp(
                                        pairing.Period * Math.Exp(point[4]),
                                        pairing.Period,
                                        Math.Max(seen[^1].Span / 4, pairing.Period)
                                    )
                                ),
                    },
                aid.Roughness * Math.Exp(point[0]),
                UsualBiasDrift * aid.Roughness * Math.Exp(point[1])
            );

        double Cost(double[] point)
        {
            AidErrors errors = At(point);
            double Misfit(double ratio) => 0.5 * (ratio - Math.Log(ratio));
            return seen.Sum(span =>
                    span.Weight
                    * Misfit(
                        span.Variance
                            / errors.Variance(span.Span, order, Math.Min(pairing.Spacing, span.Span), aid.Period)
                    )
                )
                + (0.5 * point[0] * point[0])
                + (0.2 * point[1] * point[1]);
        }

        double[] levels = [-2, 0, 2];
        (double[] plain, double plainCost) = Evolution.Minimise(
            Cost,
            levels.Select(level => (double[])[level, 0, 0]),
            [0.7, 1, 0.2],
            Generations
        );
        IEnumerable<double[]> starts =
            from level in levels
            from size in (double[])[0, 1.5, 3]
            from time in (double[])[1, 2.5, 4]
            select (double[])[level, 0, -0.3, size, time];
        (double[] drifting, double driftingCost) = Evolution.Minimise(
            Cost,
            starts,
            [0.7, 1, 0.3, 0.5, 0.5],
            Generations
        );
        return At(driftingCost + Handicap < plainCost ? drifting : plain);
    }

    /// <summary>What the aid reads beyond the truth, from the longest span that the log often holds.</summary>
    public static double Bias(Pairing pairing, Measure measure)
    {
        int order = (int)measure;
        return pairing
            .Spans(order + 2)
            .Reverse()
            .Select(span => (Span: span, Found: pairing.Changes(span, order)))
            .Where(trial => trial.Found.Independent >= 2)
            .Select(trial =>
                trial.Found.Changes.Select(change => change.Other - change.Reading).Median()
                / Math.Pow(trial.Span, order)
            )
            .FirstOrDefault();
    }

    private static (double Span, double Variance, double Weight) Observe(Pairing pairing, double span, int order)
    {
        (List<(double Reading, double Other)> changes, double independent) = pairing.Changes(span, order);
        double[] sizes = [.. changes.Select(change => Math.Abs(change.Reading - change.Other))];
        double reach = Wild * sizes.Quantile(0.9);
        return (
            span,
            sizes.Where(size => size <= reach).DefaultIfEmpty().Average(size => size * size),
            Math.Min(0.7 * independent, MostWeight)
        );
    }

    /// <summary>
    /// The variance of a difference of span means, which is a difference of one order more of the integrated error.
    /// </summary>
    private double Variance(double span, int order, double period, double aidPeriod)
    {
        double noise = Noise * Noise * aidPeriod,
            drift = BiasDrift * BiasDrift;

        // The generalised covariance of that integral, for white noise, drifts, and noise that is integrated once,
        // twice and three times.
        double Covariance(double lag) =>
            (-0.5 * Sensor.SensorNoise * Sensor.SensorNoise * period * lag)
            - new[] { Sensor.Drift, Sensor.SlowDrift }
                .OfType<Drift>()
                .Sum(part =>
                    Math.Pow(part.Deviation * part.Seconds, 2)
                    * ((lag / part.Seconds) + Math.Exp(-lag / part.Seconds) - 1)
                )
            + (
                order == 2
                    ? (noise * Math.Pow(lag, 3) / 12) - (drift * Math.Pow(lag, 5) / 240)
                    : (drift * Math.Pow(lag, 7) / 10080) - (noise * Math.Pow(lag, 5) / 240)
            );
        return 2
            * Enumerable
                .Range(1, order + 1)
                .Sum(k =>
                    (k % 2 == 0 ? 1 : -1)
                    * SpecialFunctions.Binomial((2 * order) + 2, order + 1 + k)
                    * Covariance(k * span)
                )
            / (span * span);
    }
}
