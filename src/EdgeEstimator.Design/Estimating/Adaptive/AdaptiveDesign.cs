using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Estimating.Adaptive;

/// <summary>
/// Designs <c>adaptive</c>. Its gains change with every reading, so there is nothing to work out but its settings.
/// </summary>
internal sealed class AdaptiveDesign : EstimatorDesign
{
    private readonly ModelDefinition _definition;
    private readonly AdaptiveSettings _settings;

    public static EstimatorEntry Entry =>
        new(definition => new AdaptiveDesign(definition))
        {
            Keys =
            [
                "plant.rest_noise",
                "plant.sudden_noise",
                "plant.rest_time",
                "sensor.burst_drift",
                "estimator.jump_readings",
            ],
            ReadSettings = AdaptiveReader.ReadSettings,
            Read = AdaptiveReader.Read,
            UsualPlant = PlantKind.ConstantVelocity,
        };

    public AdaptiveDesign(ModelDefinition definition)
        : base(definition.Describe())
    {
        _definition = definition;
        if (definition.Plant is not { Kind: PlantKind.ConstantVelocity, X0: null })
        {
            throw new ModelException("plant.kind", "must be constant-velocity, without x0, for adaptive.");
        }

        _settings = SettingsOf(definition);
        try
        {
            _settings.Check();
        }
        catch (ArgumentException error)
        {
            throw new ModelException(
                "estimator.kind",
                $"is adaptive, which cannot take these numbers. {error.Message}"
            );
        }
    }

    public static AdaptiveSettings SettingsOf(ModelDefinition definition)
    {
        (_, _, Sensor sensor, EstimatorSettings settings) = definition;
        return new AdaptiveSettings
        {
            SensorNoise = sensor.LearnsNoise ? 0 : Math.Sqrt(sensor.R[0, 0]),
            Drift = sensor.Drift?.Deviation ?? 0,
            BurstDrift = sensor.Drift?.Burst ?? 0,
            DriftSeconds = sensor.Drift?.Seconds ?? 0,
            SlowDrift = sensor.SlowDrift?.Deviation ?? 0,
            RestNoise = definition.Motions.Rest,
            SteadyNoise = definition.Motions.Steady,
            SuddenNoise = definition.Motions.Sudden,
            RestSeconds = definition.Motions.RestSeconds,
            Gate = settings.Gate,
            JumpReadings = settings.JumpReadings,
            FailsToZero = sensor.FailsToZero,
            DetectsStuck = sensor.DetectsStuck,
            Turn = sensor.Turn,
            TurnStart = sensor.Turn == 0 ? 0 : sensor.TurnStart,
        };
    }

    public override Estimator Create() => new AdaptiveEstimator(Info, _settings);

    public override AdaptiveRunner Start(ModelDefinition definition) => new(definition, new(Info, _settings));

    public override void Describe(DesignReport report)
    {
        void Add(string key, string title, double value)
        {
            if (value == 0)
            {
                report.Add(key, title, "learnt from the readings");
            }
            else
            {
                report.Add(key, title, value);
            }
        }

        report.Add("gains", "Gains", "online");
        Add("sensor_noise", "Sensor noise, at the least", _settings.SensorNoise);
        Add("rest_noise", "Creep at rest, in a second", _settings.RestNoise);
        Add("steady_noise", "Steady change of velocity", _settings.SteadyNoise);
        Add("sudden_noise", "Sudden change of velocity", _settings.SuddenNoise);
        report.Add("jump_readings", "Readings that confirm a jump", _settings.JumpReadings);
        report.Add("zero", "A leap to zero is", _settings.FailsToZero && _settings.Turn == 0 ? "a failure" : "a jump");
        if (_settings.SensorNoise != 0)
        {
            DescribeRest(report);
            DescribeMatrices(report, _definition, "of steady motion over one period");
        }
    }

    public override void EmitClass(CodeWriter code, string className) =>
        ConstructorClass.Write(
            code,
            className,
            Info,
            "Adaptive.AdaptiveEstimator",
            [CodeWriter.Literal(Info), Initialiser.Of(_settings)],
            members: () => ConstructorClass.WriteStates(code, Info)
        );

    /// <summary>The deviations depend on the readings, so they are taken from a run on a resting target.</summary>
    private void DescribeRest(DesignReport report)
    {
        const int Samples = 2000;
        var random = new Random(1);
        var unscreened = new ModelInfo(
            [.. _definition.Plant.StateNames],
            1,
            0,
            Info.PeriodMicroseconds,
            Info.StaleAfter,
            new ReadingScreen(),
            0
        );
        var filter = new AdaptiveEstimator(unscreened, _settings);
        double[] Deviations(double reading)
        {
            filter.Update(reading);
            return [filter.Deviation(0), filter.Deviation(1)];
        }

        double[][] atRest =
        [
            .. Enumerable.Range(0, Samples).Select(_ => Deviations(Normal.Sample(random, 0, _settings.SensorNoise))),
        ];
        double[][] coasting =
        [
            atRest[^1],
            .. Enumerable.Range(0, OutageLengths[^1]).Select(_ => Deviations(double.NaN)),
        ];
        report.Add(
            "deviation",
            "Error at rest (deviation)",
            CreateVector.Dense(2, state => atRest.Select(deviations => deviations[state]).Median())
        );
        DescribeOutage(report, _definition, missed => coasting[missed]);
    }
}
