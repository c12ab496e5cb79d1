using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Estimating.Adaptive;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>A preset with its numbers, as the model file would have them.</summary>
internal sealed record Candidate(PlantKind Kind, double PlantNoise, double SensorNoise)
{
    public static readonly double UsualGate = new EstimatorSettings(EstimatorKind.Robust).Gate;

    public double Hertz { get; init; }

    public double Damping { get; init; }

    public double? CentreNoise { get; init; }

    public double Gate { get; init; } = UsualGate;

    public bool DetectsStuck { get; init; } = true;

    public bool FailsToZero { get; init; } = true;

    /// <summary>For the adaptive estimator, which takes these in place of the plant's noise.</summary>
    public Motions Motions { get; init; } = new();

    public Drift? Drift { get; init; }

    public Drift? SlowDrift { get; init; }

    public int JumpReadings { get; init; } = new EstimatorSettings(EstimatorKind.Adaptive).JumpReadings;

    /// <summary>The log-likelihood over the readings that every preset can predict.</summary>
    public double Score { get; init; } = double.NegativeInfinity;

    /// <summary>The standard deviation of a good reading's whole error.</summary>
    public double SensorDeviation => Math.Sqrt((SensorNoise * SensorNoise) + Drifts.Sum(drift => drift.Variance));

    public Drift[] Drifts => [.. new[] { Drift, SlowDrift }.OfType<Drift>()];

    public int StateCount => Presets.Order(Kind) + (CentreNoise is null ? 0 : 1);

    /// <summary>
    /// The plant noise, for a sensor noise of 1, at which the filter remembers about this many samples.
    /// </summary>
    public static double NoiseFor(PlantKind kind, double memory, double period) =>
        Math.Sqrt(period) / Math.Pow(memory * period, Presets.Order(kind));

    /// <summary>The inverse of <see cref="NoiseFor"/>.</summary>
    public double Memory(double period) =>
        Math.Pow(NoiseFor(Kind, 1, period) * SensorNoise / PlantNoise, 1.0 / Presets.Order(Kind));

    public Candidate Remembering(double memory, double period) =>
        this with
        {
            PlantNoise = SensorNoise * NoiseFor(Kind, memory, period),
        };

    public Candidate WithErrorsOf(Candidate sensor) =>
        this with
        {
            SensorNoise = sensor.SensorNoise,
            Drift = sensor.Drift,
            SlowDrift = sensor.SlowDrift,
        };

    /// <summary>Scales every noise alike, which leaves the gains as they are.</summary>
    public Candidate Scaled(double factor) =>
        this with
        {
            PlantNoise = PlantNoise * factor,
            SensorNoise = SensorNoise * factor,
            CentreNoise = CentreNoise * factor,
        };

    public ModelDefinition Define(double period, EstimatorKind estimator)
    {
        Plant plant =
            Kind == PlantKind.Oscillator
                ? Presets.Oscillator(Hertz, Damping, PlantNoise, CentreNoise, period)
                : Presets.Integrator(Kind, PlantNoise, period);
        var sensor = new Sensor(
            Presets.MeasuresPosition(plant.StateCount),
            CreateMatrix.Dense(1, 1, SensorNoise * SensorNoise)
        )
        {
            DetectsStuck = DetectsStuck,
            FailsToZero = FailsToZero,
            Drift = Drift,
            SlowDrift = SlowDrift,
        };
        var settings = new EstimatorSettings(estimator) { Gains = Gains.Online, JumpReadings = JumpReadings };
        return new ModelDefinition(
            period,
            plant,
            sensor,
            estimator == EstimatorKind.Adaptive ? settings : settings with { Gate = Gate }
        )
        {
            Motions = Motions,
        };
    }

    /// <summary>The Gaussian log-likelihood of readings of which none is missing, less a constant.</summary>
    public double LogLikelihood(Series series)
    {
        double sum = 0;
        int sinceBreak = 0;
        Run<LinearFilter>(series, EstimatorKind.Kalman, (filter, row, _) =>
        {
            // The first readings only find the state.
            sinceBreak = series.Breaks[row] ? 1 : sinceBreak + 1;
            sum +=
                sinceBreak <= Likelihood.MostStates
                    ? 0
                    : Math.Log(filter.InnovationVariance(0))
                        + (Math.Pow(filter.Innovation(0), 2) / filter.InnovationVariance(0));
        });
        return -0.5 * sum;
    }

    /// <summary>
    /// Runs the real filter over a series, and shows each step to an observer with its row and status.
    /// </summary>
    public void Run<TFilter>(Series series, EstimatorKind estimator, Action<TFilter, int, SampleStatus> observe)
        where TFilter : Estimator
    {
        ModelDefinition definition = Define(series.Period, estimator);
        Runner runner =
            definition.Settings.Kind == EstimatorKind.Adaptive
                ? new AdaptiveDesign(definition).Start(definition)
                : new LinearRunner(definition, LinearSystemBuilder.Build(definition));
        var filter = (TFilter)runner.Estimator;
        double[] reading = new double[1];
        for (int row = 0; row < series.Count; row++)
        {
            if (series.Breaks[row])
            {
                runner.Reset();
            }

            reading[0] = series.Readings[row];
            observe(filter, row, runner.Update(series.Intervals[row], reading, null));
        }
    }
}
