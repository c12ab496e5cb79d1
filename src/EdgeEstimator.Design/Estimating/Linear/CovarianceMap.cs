using EdgeEstimator.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>
/// How a hit or a miss moves the covariance of a filter whose noise no longer changes. Covariances are packed factors,
/// and the arithmetic is the core's own.
/// </summary>
internal sealed class CovarianceMap
{
    private const int MostSteps = 200_000;

    private readonly LinearSystem _system;
    private readonly int _n;
    private readonly int _m;
    private readonly FactoredCovariance _covariance;
    private readonly SequentialUpdate _update;
    private readonly double[] _qFactors;
    private readonly double[] _innovations;

    private CovarianceMap(LinearSystem system, double[] qFactors, double[] r)
    {
        _system = system;
        _n = system.StateCount;
        _m = system.Info.ChannelCount;
        _covariance = new FactoredCovariance(_n);
        _update = new SequentialUpdate(_n, _m);
        _qFactors = qFactors;
        _innovations = new double[_m];
        R = r;
    }

    /// <summary>The sensor noise, random parameters included.</summary>
    public double[] R { get; }

    /// <summary>The process noise, random parameters included.</summary>
    public double[] Q
    {
        get
        {
            _covariance.Unpack(
                [.. Enumerable.Range(0, _n * _n).Where(at => at % _n >= at / _n).Select(at => _qFactors[at])],
                0
            );
            return Unfactored();
        }
    }

    /// <summary>
    /// Null if random parameters keep the noise changing. Otherwise it also tells the system when the noise settles.
    /// </summary>
    public static CovarianceMap? Of(LinearSystem system)
    {
        int n = system.StateCount;
        if (!system.HasRandomParameters)
        {
            var qFactors = new double[n * n];
            FactoredCovariance.Factor(system.Q, n, qFactors);
            return new CovarianceMap(system, qFactors, system.R);
        }

        // Inputs move the state's mean in ways that are not known in advance.
        var noise = new RandomParameterNoise(system);
        if (system.Info.InputCount > 0 || StepsToSettle(noise, system) is not { } steps)
        {
            return null;
        }

        system.MomentSettlingSteps = steps;
        return new CovarianceMap(system, noise.QFactors, noise.R);
    }

    /// <summary>
    /// The largest relative difference between factors, the measure that
    /// <see cref="FactoredCovariance.IsNear"/> bounds.
    /// </summary>
    public double Distance(double[] from, double[] to)
    {
        double worst = 0;
        for (int i = 0, at = 0; i < _n; i++)
        {
            for (int j = i; j < _n; j++, at++)
            {
                double difference = Math.Abs(from[at] - to[at]),
                    d = from[Diagonal(i)];
                worst =
                    difference == 0
                        ? worst
                        : Math.Max(
                            worst,
                            i == j ? difference / d
                                : from[Diagonal(j)] == 0 ? 0
                                : difference * Math.Sqrt(from[Diagonal(j)] / d)
                        );
            }
        }

        return worst;
    }

    /// <summary>
    /// The covariance after many hits; null if it does not settle, as when Q is zero and it shrinks for ever.
    /// </summary>
    public double[]? Settle()
    {
        _covariance.SetDiagonal(_system.RoughVariances);
        double[] current = Pack();
        for (int step = 1, calm = 0; step < MostSteps / _n; step++)
        {
            double[] next = After(current, hit: true);
            calm = Distance(next, current) < 1e-12 ? calm + 1 : 0;
            current = next;
            if (calm > _n)
            {
                // As many steps again take a slow filter the rest of the way.
                return Enumerable.Range(0, step).Aggregate(current, (covariance, _) => After(covariance, hit: true));
            }
        }

        return null;
    }

    public double[] After(double[] covariance, bool hit)
    {
        Predict(covariance);
        Array.Clear(_innovations);
        _update.Fuse(_covariance, _system.C, R, _innovations, hit ? (1 << _m) - 1 : 0);
        return Pack();
    }

    /// <summary>The gain K for the sample that follows.</summary>
    public Matrix<double> NextGain(double[] covariance) =>
        CreateMatrix.DenseOfColumnArrays(
            Enumerable
                .Range(0, _m)
                .Select(channel =>
                {
                    Predict(covariance);
                    _update.Fuse(
                        _covariance,
                        _system.C,
                        R,
                        [.. Enumerable.Range(0, _m).Select(j => j == channel ? 1.0 : 0)],
                        (1 << _m) - 1
                    );
                    return _update.Correction.ToArray();
                })
        );

    public double[] NextInnovationVariances(double[] covariance)
    {
        Predict(covariance);
        return
        [
            .. Enumerable.Range(0, _m).Select(j => _covariance.ProjectedVariance(_system.C, j * _n, R[j * (_m + 1)])),
        ];
    }

    public double[] Deviations(double[] covariance)
    {
        _covariance.Unpack(covariance, 0);
        return [.. Enumerable.Range(0, _n).Select(i => Maths.PortableMath.Sqrt(_covariance.Variance(i)))];
    }

    /// <summary>The whole matrix, row-major.</summary>
    public double[] Expand(double[] covariance)
    {
        _covariance.Unpack(covariance, 0);
        return Unfactored();
    }

    /// <summary>Advances the second moment until it has stood still for a quarter of the steps taken.</summary>
    private static int? StepsToSettle(RandomParameterNoise noise, LinearSystem system)
    {
        int n = system.StateCount;
        double[] moment = noise.Moment,
            before = [.. moment];
        for (
            int step = 1, calm = 0;
            step < MostSteps / n && noise.MomentSize < RandomParameterNoise.LargestMoment;
            step++
        )
        {
            noise.Advance(system.A, system.B, system.Q, []);
            calm++;
            for (int at = 0; at < moment.Length; at++)
            {
                double scale = Math.Sqrt(moment[at / n * (n + 1)] * moment[at % n * (n + 1)]);
                calm = Math.Abs(moment[at] - before[at]) <= 1e-13 * scale ? calm : 0;
            }

            moment.CopyTo(before, 0);
            if (calm > n + (step / 4))
            {
                return step;
            }
        }

        return null;
    }

    private int Diagonal(int i) => (i * _n) - (i * (i - 1) / 2);

    private void Predict(double[] covariance)
    {
        _covariance.Unpack(covariance, 0);
        _covariance.Predict(_system.A, _qFactors);
    }

    private double[] Pack()
    {
        var packed = new double[_n * (_n + 1) / 2];
        _covariance.Pack(packed, 0);
        return packed;
    }

    private double[] Unfactored()
    {
        var whole = new double[_n * _n];
        _covariance.CopyTo(whole);
        return whole;
    }
}
