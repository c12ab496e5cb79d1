using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Cauchy;

/// <summary>
/// The conditional mean and deviation of one or two states under Cauchy noise. A state that noise has entered since the
/// last reading has no variance: its deviation is NaN, and its estimate is the centre of the prediction.
/// </summary>
public class CauchyEstimator : Estimator
{
    private readonly CauchySystem _system;
    private readonly CauchyDensity _density;
    private readonly double[] _inputs;
    private readonly double[] _next;
    private int _coasted;

    /// <summary>False before the first sample, and while nothing is known.</summary>
    private bool _advances;
    private bool _knowsState;

    /// <summary>Creates an estimator that has seen no sample yet.</summary>
    /// <param name="system">The plant and sensor.</param>
    /// <param name="budget">
    /// For one state, the terms to keep: 4 or more. For two, the readings in a window: 2 to 10.
    /// </param>
    public CauchyEstimator(CauchySystem system, int budget)
        : base(system.Info)
    {
        bool scalar = Info.StateCount == 1;
        Arguments.Require(
            scalar ? budget >= 4 : budget >= 2 && budget <= WindowBank.LongestWindow,
            "Keep 4 or more terms for one state, and a window of 2 to 10 for two."
        );
        _system = system;
        _density = scalar ? new PoleChain(system, budget) : new WindowBank(system, budget);
        _inputs = new double[Info.InputCount];
        _next = new double[Info.StateCount];
        Restart();
    }

    /// <inheritdoc/>
    public override bool IsStale => _coasted > Info.StaleAfter;

    /// <inheritdoc/>
    public override double State(int index) => IsState(index) ? _density.Centre[index] : double.NaN;

    /// <inheritdoc/>
    public override double Deviation(int index) =>
        IsState(index) ? PortableMath.Sqrt(_density.Variance(index)) : double.NaN;

    /// <inheritdoc/>
    public override SampleStatus Update(double[] readings, double[]? inputs)
    {
        RequireSample(readings, inputs);
        if (_advances)
        {
            Advance();
        }

        SampleStatus status = SampleStatus.Missing;
        for (int j = 0; j < Info.ChannelCount; j++)
        {
            if (Info.Screen.Accepts(readings[j]))
            {
                SampleStatus outcome = Fuse(j, readings[j]);
                status = status == SampleStatus.Reset ? status : outcome;
            }
        }

        _advances = _knowsState;
        _coasted = Coasting.After(_coasted, status != SampleStatus.Missing);
        Matrices.HoldInputs(inputs, _inputs);
        return status;
    }

    /// <inheritdoc/>
    public override void Reset() => Restart();

    private void Restart()
    {
        Forget();
        if (_system.InitialState.Length > 0)
        {
            Matrices.Copy(_system.InitialState, _density.Centre);
            _knowsState = true;
        }

        Matrices.Fill(_inputs, 0);
        _coasted = Coasting.Forever;
    }

    private void Forget()
    {
        Matrices.Fill(_density.Centre, 0);
        _density.Start();
        _advances = _knowsState = false;
    }

    private void Advance()
    {
        Matrices.Advance(_system.A, _density.Centre, _system.B, _inputs, _next);
        Matrices.Copy(_next, _density.Centre);
        _density.Predict();
        if (!(Matrices.Dot(_next, 0, _next, 0, _next.Length) < Coasting.LargestSize))
        {
            Forget();
        }
    }

    private SampleStatus Fuse(int channel, double reading)
    {
        double[] centre = _density.Centre,
            c = _system.C;
        int n = centre.Length,
            row = channel * n;
        double innovation = reading - Matrices.Dot(c, row, centre, 0, n);
        if (_knowsState && _density.TryFuse(channel, innovation))
        {
            return SampleStatus.Ok;
        }

        // Nothing is known yet, or rounding has eaten the density: start again around this reading.
        for (int i = 0; i < n; i++)
        {
            centre[i] += c[row + i] * FactoredCovariance.Divide(innovation, Matrices.Dot(c, row, c, row, n));
        }

        SampleStatus status = _knowsState ? SampleStatus.Reset : SampleStatus.Ok;
        _density.Start();
        _knowsState = _density.TryFuse(channel, 0);
        return status;
    }
}
