using EdgeEstimator.Design.Estimating.Nonlinear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Running;

/// <summary>
/// The estimate as one channel would read it without noise, C x or h(x), which is what a reading or its
/// truth compares with.
/// </summary>
internal sealed class ChannelView
{
    private readonly int _channel;
    private readonly double _turn;
    private readonly Feed? _feed;
    private readonly ReadingScreen _screen;

    /// <summary>False for a channel that the states say nothing of.</summary>
    private readonly bool _isEstimated;
    private readonly ExpressionPlant? _equations;
    private readonly double[] _state;
    private readonly double[] _readings;

    /// <summary>C, or the slopes of h at the last estimate.</summary>
    private readonly double[] _slopes;

    public ChannelView(Model model, int channel)
    {
        ModelDefinition definition = model.Definition;
        _channel = channel;
        _feed = definition.Feeds.ElementAtOrDefault(channel);
        _isEstimated =
            _feed?.Measure != Design.Measure.Acceleration
            && (definition.Equations is not null || definition.Sensor.C.Row(channel).AbsoluteMaximum() > 0);
        _screen = (_feed?.Sensor ?? definition.Sensor).Screen;
        _turn = _feed?.Measure > Design.Measure.Position ? 0 : definition.Sensor.Turn;
        _equations = definition.Equations is { } equations ? new ExpressionPlant(equations) : null;
        _state = new double[definition.Plant.StateCount];
        _readings = new double[definition.Sensor.ChannelCount];
        _slopes = definition.Sensor.C.ToRowMajorArray();

        // A curved h may have a slope of 1 at the start, so it is tried at another place too.
        int state = definition.Sensor.C.Row(channel).AbsoluteMaximumIndex();
        double[] elsewhere = [.. _state.Select((_, i) => Math.Sqrt(i + 2))];
        State = Measure(elsewhere) == elsewhere[state] ? state : null;
    }

    /// <summary>The state that the channel reads directly, if it does.</summary>
    public int? State { get; }

    public ChannelEstimate Compare(ReplayRow row)
    {
        (double value, double deviation) = row.HasEstimate && _isEstimated ? Estimate(row) : (double.NaN, double.NaN);
        double reading = _screen.Accepts(row.Readings[_channel]) ? row.Readings[_channel] : double.NaN,
            truth = row.Truths[_channel];
        if (_feed is not null)
        {
            reading = (reading * _feed.Factor) - (_channel == 0 ? _feed.Bias ?? 0 : row.States[_channel + 1]);
        }

        return new ChannelEstimate
        {
            Reading = reading,
            Truth = truth,
            Value = value,
            Deviation = deviation,
            Residual = Difference(reading, value),
            Error = Difference(value, truth),
        };
    }

    /// <summary>The deviation is NaN for a channel that mixes states, whose covariances a row does not hold.</summary>
    public (double Value, double Deviation) Estimate(ReplayRow row)
    {
        if (State is { } state)
        {
            return (row.States[state], row.Deviations[state]);
        }

        double value = Measure(row.States);
        ReadOnlySpan<double> slopes = _slopes.AsSpan(_channel * _state.Length, _state.Length);
        int only = slopes.IndexOfAnyExcept(0);
        return (
            value,
            only >= 0 && only == slopes.LastIndexOfAnyExcept(0)
                ? Math.Abs(slopes[only]) * row.Deviations[only]
                : double.NaN
        );
    }

    /// <summary>A difference between two values of the channel, the short way round if they are angles.</summary>
    public double Difference(double value, double from) =>
        _turn == 0 || !double.IsFinite(value - from) ? value - from : Circle.Wrap(value - from, -0.5 * _turn, _turn);

    private double Measure(double[] estimates)
    {
        Array.Copy(estimates, _state, _state.Length);
        _equations?.Measure(_state, _readings, _slopes);
        return _equations is null
            ? Matrices.Dot(_slopes, _channel * _state.Length, _state, 0, _state.Length)
            : _readings[_channel];
    }
}
