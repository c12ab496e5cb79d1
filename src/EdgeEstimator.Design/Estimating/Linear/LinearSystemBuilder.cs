using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>
/// Checks that a definition suits a linear filter, and lays out its numbers for the core, all but the gain table.
/// </summary>
internal static class LinearSystemBuilder
{
    /// <summary>So wide that the gain of the first reading rounds to exactly 1.</summary>
    private const double UnknownIfMeasured = 1e18;

    /// <summary>
    /// A rate of a thousand deviations a sample is still expected, and a wilder second reading is not.
    /// </summary>
    private const double UnknownIfInferred = 1e6;

    public static LinearSystem Build(ModelDefinition stated)
    {
        Detectability.Require(stated.Plant, stated.Sensor.C);
        Drift[] drifts = stated.Sensor.Drifts;
        if (
            drifts.Length > 0
            && (stated.Settings.Kind == EstimatorKind.Scoo || stated.Settings.Gaps == GapFilling.Mlpc)
        )
        {
            throw new ModelException(
                stated.Sensor.Drift is null ? "sensor.slow_drift" : "sensor.drift",
                "works only with adaptive, robust and kalman, and with gaps = \"coast\"."
            );
        }

        ModelDefinition definition = stated.WithDriftStates();
        (_, Plant plant, Sensor sensor, EstimatorSettings settings) = definition;
        var system = new LinearSystem(stated.Describe())
        {
            A = plant.Step.A.ToRowMajorArray(),
            B = plant.Step.B.ToRowMajorArray(),
            Q = plant.Step.Q.ToRowMajorArray(),
            C = sensor.C.ToRowMajorArray(),
            R = sensor.R.ToRowMajorArray(),
            InitialState = plant.X0?.ToArray() ?? [],
            InitialCovariance = plant.P0?.ToRowMajorArray() ?? [],
            ReportsPrediction = settings.Output == Output.Predicted,
            Turn = sensor.Turn,
            TurnStart = sensor.TurnStart,
            WrappedState = sensor.Turn == 0 ? 0 : FindWrappedState(stated.Plant, stated.Sensor),
        };

        new RestartGuide(system).Refresh();
        system.UnknownVariances =
        [
            .. system
                .RoughVariances[..stated.Plant.StateCount]
                .Select(
                    (variance, i) =>
                        variance * (sensor.C.Column(i).Any(c => c != 0) ? UnknownIfMeasured : UnknownIfInferred)
                ),
            .. drifts.Select(drift => drift.Variance),
        ];
        if (settings.Kind == EstimatorKind.Robust)
        {
            AddJudging(system, definition);
        }
        else if (settings.Kind == EstimatorKind.Scoo)
        {
            AddRandomParameters(system, plant, sensor);
        }

        return system;
    }

    public static RandomSensor RandomSensorOf(Sensor sensor, RandomSensor.Root root) =>
        new(
            sensor.ChannelCount,
            sensor.C.ToRowMajorArray(),
            [.. sensor.CNoise.SelectMany(part => part.ToRowMajorArray())],
            [.. sensor.Success],
            root
        );

    private static int FindWrappedState(Plant plant, Sensor sensor)
    {
        int state = sensor.C.Row(0).AbsoluteMaximumIndex();
        Vector<double> axis = CreateVector.Dense(plant.StateCount, i => i == state ? 1.0 : 0);
        return
            sensor.ChannelCount == 1
            && sensor.C.Row(0).Equals(axis)
            && (plant.Step.A.Column(state) - axis).L2Norm() < 1e-12
            ? state
            : throw new ModelException(
                "sensor.wrap",
                "needs a single channel that reads one state directly, and a plant that does not care about whole turns of it. Use a constant-velocity plant, or remove the key."
            );
    }

    private static void AddJudging(LinearSystem system, ModelDefinition definition)
    {
        Sensor sensor = definition.Sensor;
        if (sensor.R.Diagonal().Any(variance => variance < 1e-100))
        {
            string key = Presets.Includes(definition.Plant.Kind) ? "sensor.noise" : "sensor.R";
            throw new ModelException(
                key,
                "gives a channel no noise, and robust judges readings by it. Give at least a third of the sensor's resolution, or set kind = \"kalman\" under [estimator]."
            );
        }

        system.Gate = definition.Settings.Gate;
        system.WatchesForFreezes = sensor.DetectsStuck;
        system.FailsToZero = sensor.FailsToZero;
    }

    private static void AddRandomParameters(LinearSystem system, Plant plant, Sensor sensor)
    {
        RandomSensor random = RandomSensorOf(sensor, Math.Sqrt);
        var parts = new double[random.PartCount * system.C.Length];
        random.Write(system.C, parts);
        system.ANoise = Join(plant.ANoise.Select(part => part.ToRowMajorArray()));
        system.CNoise = Join(parts.Chunk(system.C.Length));
        if (system.HasRandomParameters && plant.X0 is null)
        {
            throw new ModelException(
                "plant.x0",
                "is missing. With random A or C, or success below 1, scoo's gains depend on the size of the state, so give x0 and P0, or use kind = \"robust\"."
            );
        }

        if (system.HasRandomParameters && sensor.Turn != 0)
        {
            throw new ModelException(
                "sensor.wrap",
                "does not go with random parameters, whose noise depends on the distance from zero. Use kind = \"robust\"."
            );
        }
    }

    private static double[] Join(IEnumerable<double[]> parts) =>
        [.. parts.Where(part => part.Any(value => value != 0)).SelectMany(part => part)];
}
