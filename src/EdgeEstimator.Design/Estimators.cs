using EdgeEstimator.Design.Estimating.Adaptive;
using EdgeEstimator.Design.Estimating.Cauchy;
using EdgeEstimator.Design.Estimating.Fusion;
using EdgeEstimator.Design.Estimating.Gaps;
using EdgeEstimator.Design.Estimating.Joint;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Estimating.Nonlinear;
using EdgeEstimator.Design.Estimating.Plane;
using EdgeEstimator.Design.Estimating.Tilt;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Design.Simulation;

namespace EdgeEstimator.Design;

/// <summary>The estimators that a model can name. Later releases may add more.</summary>
public enum EstimatorKind
{
    /// <summary>A Kalman filter that rejects false readings and follows real jumps.</summary>
    Robust,

    /// <summary>The plain Kalman filter, which believes every reading.</summary>
    Kalman,

    /// <summary>The best linear filter for a sensor that fails without saying so.</summary>
    Scoo,

    /// <summary>An observer for nonlinear equations.</summary>
    Coo,

    /// <summary>For noise with heavy tails.</summary>
    Cauchy,

    /// <summary>Estimates disturbances and constant parameters along with the states.</summary>
    Joint,

    /// <summary>Weighs several ways of moving, and needs no model. Try this one first.</summary>
    Adaptive,

    /// <summary>Joins several sensors, a rate and an acceleration.</summary>
    Fusion,

    /// <summary>Roll and pitch from the six axes of an IMU.</summary>
    Tilt,

    /// <summary>A place from fixes, such as a satellite receiver's.</summary>
    Fixes,

    /// <summary>A place from ranges to anchors.</summary>
    Ranges,
}

/// <summary>The one place where an estimator is registered: a member above, and a row here.</summary>
internal static class Estimators
{
    private static readonly EstimatorEntry Linear = new(definition =>
        definition.Settings.Gaps == GapFilling.Mlpc ? new GapFillingDesign(definition) : new LinearDesign(definition)
    )
    {
        CanReportPrediction = true,
    };

    public static EstimatorEntry Of(EstimatorKind kind) =>
        kind switch
        {
            EstimatorKind.Robust => Linear with { ReadSettings = SettingsReader.WithGate, UsualFaults = Faults.Mixed },
            EstimatorKind.Kalman or EstimatorKind.Scoo => Linear,
            EstimatorKind.Coo => ObserverDesign.Entry with
            {
                Simulate = (model, random) => new EquationPlant(model, random),
            },
            EstimatorKind.Cauchy => CauchyDesign.Entry with
            {
                Simulate = (model, random) => new CauchyPlant(model, random),
            },
            EstimatorKind.Joint => JointDesign.Entry with
            {
                Simulate = (model, random) => new DisturbedPlant(model, random, pushes: false),
            },
            EstimatorKind.Adaptive => AdaptiveDesign.Entry with { UsualFaults = Faults.WithEchoes },
            EstimatorKind.Fusion => FusionDesign.Entry with
            {
                Simulate = FusedPlant.Of,
                UsualFaults = Faults.WithEchoes,
            },
            EstimatorKind.Tilt => TiltDesign.Entry with
            {
                Simulate = (model, random) => new TumblingPlant(model, random),
                UsualFaults = new() { Loss = 0.02, Spikes = 0.002 },
            },
            EstimatorKind.Fixes or EstimatorKind.Ranges => (
                kind == EstimatorKind.Fixes ? FixesDesign.Entry : RangesDesign.Entry
            ) with
            {
                Simulate = (model, random) => new RoamingPlant(model, random),
                UsualFaults = new() { Loss = 0.05, Spikes = 0.01 },
            },
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
