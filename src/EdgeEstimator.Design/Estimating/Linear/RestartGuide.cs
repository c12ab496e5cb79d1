using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>
/// Works out what robust needs to follow a jump. It allocates only at first, so it can follow matrices that change.
/// </summary>
internal sealed class RestartGuide
{
    private readonly LinearSystem _system;
    private readonly double[] _now;
    private readonly double[] _next;
    private readonly int _n;
    private readonly int _m;

    /// <summary>Gives the system arrays of its own, since they will change.</summary>
    public RestartGuide(LinearSystem system)
    {
        _system = system;
        _n = system.StateCount;
        _m = system.Info.ChannelCount;
        _now = new double[_n];
        _next = new double[_n];
        system.RoughVariances = new double[_n];
        system.SlopeDirections = new double[_m * _n];
        system.Witnesses = new int[_m];
    }

    public void Refresh()
    {
        for (int state = 0; state < _system.Info.StateCount; state++)
        {
            _system.RoughVariances[state] = double.MaxValue;
        }

        for (int channel = 0; channel < _m; channel++)
        {
            TakeBestViews(channel);
        }

        for (int state = 0; state < _system.Info.StateCount; state++)
        {
            double best = _system.RoughVariances[state],
                variance = (best < double.MaxValue ? best : 0) + _system.Q[state * (_n + 1)];
            variance = variance < 1e80 ? variance : 1e80;
            _system.RoughVariances[state] = 0 < variance ? variance : 1;
        }

        for (int channel = 0; channel < _m; channel++)
        {
            FindSlopeDirection(channel);
            FindWitnesses(channel);
        }
    }

    /// <summary>For each state, the variance left by the one reading, of the next few, that shows it best.</summary>
    private void TakeBestViews(int channel)
    {
        LoadView(channel);
        for (int step = 0; step < _system.Info.StateCount; step++)
        {
            for (int state = 0; state < _system.Info.StateCount; state++)
            {
                double view = _now[state] * _now[state],
                    variance = 1e-50 < view ? _system.R[channel * (_m + 1)] / view : double.MaxValue;
                _system.RoughVariances[state] =
                    variance < _system.RoughVariances[state] ? variance : _system.RoughVariances[state];
            }

            AdvanceView();
            Matrices.Copy(_next, _now);
        }
    }

    /// <summary>The least change d, in rough deviations, with c d = 0 and c A d = 1; zero if there is none.</summary>
    private void FindSlopeDirection(int channel)
    {
        LoadView(channel);
        AdvanceView();
        double whole = Weighed(_next, _next),
            overlap = FactoredCovariance.Divide(Weighed(_now, _next), Weighed(_now, _now));
        for (int state = 0; state < _n; state++)
        {
            _next[state] -= overlap * _now[state];
        }

        double rate = Weighed(_next, _next);
        for (int state = 0; state < _n; state++)
        {
            _system.SlopeDirections[(channel * _n) + state] =
                1e-6 * whole < rate ? _next[state] * _system.RoughVariances[state] / rate : 0;
        }
    }

    /// <summary>The other channels that see the same as this one.</summary>
    private void FindWitnesses(int channel)
    {
        _system.Witnesses[channel] = 0;
        for (int other = 0; other < _m; other++)
        {
            double lengths = PortableMath.Sqrt(Overlap(channel, channel) * Overlap(other, other));
            bool isParallel = (1 - 1e-9) * lengths < PortableMath.Abs(Overlap(channel, other));
            _system.Witnesses[channel] |= other != channel && isParallel ? 1 << other : 0;
        }
    }

    private double Overlap(int channel, int other) => Matrices.Dot(_system.C, channel * _n, _system.C, other * _n, _n);

    private double Weighed(double[] left, double[] right)
    {
        double sum = 0;
        for (int state = 0; state < _n; state++)
        {
            sum += left[state] * right[state] * _system.RoughVariances[state];
        }

        return sum;
    }

    private void LoadView(int channel)
    {
        for (int state = 0; state < _n; state++)
        {
            _now[state] = _system.C[(channel * _n) + state];
        }
    }

    /// <summary>What the channel will see of the present state, one step later.</summary>
    private void AdvanceView()
    {
        for (int state = 0; state < _n; state++)
        {
            _next[state] = 0;
            for (int via = 0; via < _n; via++)
            {
                _next[state] += _now[via] * _system.A[(via * _n) + state];
            }
        }
    }
}
