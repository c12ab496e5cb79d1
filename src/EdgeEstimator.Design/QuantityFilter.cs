using EdgeEstimator.Design.Models.Files;
using UnitsNet;

namespace EdgeEstimator.Design;

/// <summary>Makes filters for the quantities that dotnet/iot's bindings give.</summary>
public static class QuantityFilter
{
    /// <summary>A filter for distances. A model that states sizes must state their unit too.</summary>
    /// <exception cref="InputException">The model is not one of a single length.</exception>
    public static QuantityFilter<Length, Speed> ForLength(Model model) =>
        new(
            model,
            ScaleOf(model, "m", "a length, such as \"mm\""),
            length => length.Meters,
            meters => Length.FromMeters(meters),
            rate => Speed.FromMetersPerSecond(rate)
        );

    /// <summary>A filter for angles. Give the model a wrap if they go all the way round.</summary>
    /// <exception cref="InputException">The model is not one of a single angle.</exception>
    public static QuantityFilter<Angle, RotationalSpeed> ForAngle(Model model) =>
        new(
            model,
            ScaleOf(model, "deg", "an angle, such as \"deg\""),
            angle => angle.Degrees,
            degrees => Angle.FromDegrees(degrees),
            rate => RotationalSpeed.FromDegreesPerSecond(rate)
        );

    private static double ScaleOf(Model model, string unit, string wanted)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.Channels is not [{ State: 0 }])
        {
            throw new InputException(
                "This filter needs a model with one channel that reads the first state. Use a Tracker for others."
            );
        }

        bool statesNoSize =
            model.Definition is
            {
                Sensor: { LearnsNoise: true, Range: null, Turn: 0, FailureCodes: [] },
                Motions: { Steady: 0, Sudden: 0 }
            };
        return (
            model.Unit is { } own ? Quantities.Factor(unit, own)
            : statesNoSize ? 1
            : null
        )
            ?? throw new InputException(
                $"The model's unit must be {wanted}. Set unit under [sensor], or Unit in the builder or the options of a fit."
            );
    }
}

/// <summary>
/// Filters readings in physical units, without allocating. Use an instance from one thread at a time.
/// </summary>
public sealed class QuantityFilter<TPosition, TVelocity>
    where TPosition : struct
    where TVelocity : struct
{
    /// <summary>UnitsNet holds only finite numbers, so this stands for a deviation that does not exist.</summary>
    private const double Vast = 1e30;

    private readonly double _scale;
    private readonly double[] _exactValues;
    private readonly Func<TPosition, double> _toNumber;
    private readonly Func<double, TPosition> _toPosition;
    private readonly Func<double, TVelocity> _toVelocity;
    private readonly bool _hasVelocity;
    private readonly TimeSpan _period;
    private SampleStatus _status = SampleStatus.Missing;

    internal QuantityFilter(
        Model model,
        double scale,
        Func<TPosition, double> toNumber,
        Func<double, TPosition> toPosition,
        Func<double, TVelocity> toVelocity
    )
    {
        (_scale, _toNumber, _toPosition, _toVelocity) = (scale, toNumber, toPosition, toVelocity);
        Tracker = new Tracker(model);
        _exactValues = [model.Info.Screen.Minimum, model.Info.Screen.Maximum, .. model.Info.Screen.FailureCodes];
        _hasVelocity = model.Info.StateCount > 1 && model.Info.Name(1) == "velocity";
        _period = TimeSpan.FromMicroseconds(model.Info.PeriodMicroseconds);
    }

    /// <summary>The same filter in the model's own unit, with its covariance and innovation.</summary>
    public Tracker Tracker { get; }

    /// <summary>Takes in a reading one period after the last; null if there is none.</summary>
    public Estimate<TPosition, TVelocity> Update(TPosition? reading) => Update(reading, _period);

    /// <summary>Takes in a reading some time after the last; null if there is none.</summary>
    public Estimate<TPosition, TVelocity> Update(TPosition? reading, TimeSpan elapsed)
    {
        _status = Tracker.Update(reading is { } present ? InModelUnit(present) : double.NaN, elapsed);
        return InUnits(
            (Tracker.State(0), Tracker.Deviation(0)),
            _hasVelocity ? (Tracker.State(1), Tracker.Deviation(1)) : (0, double.NaN)
        );
    }

    /// <inheritdoc cref="Tracker.Predict" />
    public Estimate<TPosition, TVelocity> Predict(TimeSpan ahead) =>
        InUnits(Tracker.Predict(ahead), _hasVelocity ? Tracker.Predict(ahead, 1) : (0, double.NaN));

    /// <summary>
    /// Converting leaves 8190 mm as 8189.999999999999, which must still be the failure code or the end of the range.
    /// </summary>
    private double InModelUnit(TPosition reading)
    {
        double value = _scale * _toNumber(reading);
        foreach (double exact in _exactValues)
        {
            value = Math.Abs(value - exact) <= 1e-14 * Math.Abs(exact) ? exact : value;
        }

        return value;
    }

    private Estimate<TPosition, TVelocity> InUnits(
        (double Value, double Deviation) position,
        (double Value, double Deviation) velocity
    ) =>
        new()
        {
            Position = _toPosition(Finite(position.Value, 0)),
            PositionDeviation = _toPosition(Finite(position.Deviation, Vast)),
            Velocity = _toVelocity(Finite(velocity.Value, 0)),
            VelocityDeviation = _toVelocity(Finite(velocity.Deviation, Vast)),
            Status = _status,
            IsStale = Tracker.IsStale || !double.IsFinite(position.Value),
        };

    private double Finite(double value, double otherwise) =>
        double.IsFinite(value / _scale) ? value / _scale : otherwise;
}
