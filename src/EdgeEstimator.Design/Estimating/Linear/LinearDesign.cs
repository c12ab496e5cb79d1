using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Estimating.Linear.Unrolling;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Linear;

/// <summary>Designs <c>kalman</c>, <c>scoo</c> and <c>robust</c>.</summary>
internal sealed class LinearDesign : EstimatorDesign
{
    private readonly ModelDefinition _definition;
    private readonly CovarianceMap? _map;
    private readonly Lazy<double[]?> _settled;
    private readonly double _coverage;

    public LinearDesign(ModelDefinition definition)
        : this(definition, LinearSystemBuilder.Build(definition)) { }

    private LinearDesign(ModelDefinition definition, LinearSystem system)
        : base(system.Info)
    {
        _definition = definition;
        System = system;
        _map = CovarianceMap.Of(system);
        _settled = new Lazy<double[]?>(() => _map?.Settle());
        if (definition.Settings.Gains == Gains.Precomputed && _settled.Value is { } settled)
        {
            (system.Table, _coverage) = new GainTableBuilder(system, _map!, settled).Build();
        }
    }

    public LinearSystem System { get; }

    public override IEnumerable<string> Warnings
    {
        get
        {
            Sensor sensor = _definition.Sensor;
            bool failsSilently = sensor.Success.Any(chance => chance < 1);
            EstimatorKind kind = _definition.Settings.Kind;
            if (kind == EstimatorKind.Scoo && failsSilently && IsFarFromZero())
            {
                yield return "scoo's gain shrinks as the state moves from zero, and this state lies or wanders far from zero, so scoo will all but ignore the sensor. Use kind = \"robust\".";
            }

            if (kind == EstimatorKind.Kalman && failsSilently)
            {
                yield return "kalman ignores sensor.success and fuses failed readings too. Use kind = \"robust\".";
            }

            if (kind != EstimatorKind.Scoo && sensor.CNoise.Count + _definition.Plant.ANoise.Count > 0)
            {
                yield return "Only scoo allows for plant.A_noise and sensor.C_noise; this estimator's deviations will be too small.";
            }
        }
    }

    public override Estimator Create() => new LinearFilter(System);

    public override Runner Start(ModelDefinition definition) => new LinearRunner(definition, System);

    public VaryingFilter CreateVarying()
    {
        bool mayFail = _definition is { Settings.Kind: EstimatorKind.Scoo, Plant.X0: not null, Sensor.Turn: 0 };
        return new(
            System,
            mayFail ? LinearSystemBuilder.RandomSensorOf(_definition.Sensor, Maths.PortableMath.Sqrt) : null
        );
    }

    public override void EmitClass(CodeWriter code, string className) =>
        new UnrolledFilter(System, code).Write(className);

    public override void Describe(DesignReport report)
    {
        if (System.Table is { } table)
        {
            report.Add("gains", "Gains", "precomputed");
            report.Add("table_rows", "Table rows", table.Links.Length / 2);
            report.Add(
                "table_bytes",
                "Table (bytes)",
                (sizeof(double) * table.Rows.Length) + (sizeof(short) * table.Links.Length)
            );
            report.Add("table_coverage", "Steps on the table at 10% loss", Math.Round(_coverage, 3));
        }
        else
        {
            report.Add("gains", "Gains", "online");
        }

        if (_settled.Value is { } settled)
        {
            DescribeSettled(report, _map!, settled);
        }
        else
        {
            report.Add(
                "unsettled",
                "No settled gain",
                _map is null
                    ? "the noise from random parameters keeps changing"
                    : "the covariance keeps changing, as it does when Q is zero"
            );
        }

        (_, Plant plant, Sensor sensor, _) = _definition.WithDriftStates();
        Dynamics step = plant.Step;
        report.Add("A", "A, over one period", step.A);
        if (Info.InputCount > 0)
        {
            report.Add("B", "B, over one period", step.B);
        }

        report.Add("Q", "Q, over one period", step.Q);
        report.Add("C", "C", sensor.C);
        report.Add("R", "R", sensor.R);
    }

    private void DescribeSettled(DesignReport report, CovarianceMap map, double[] settled)
    {
        Vector<double> Deviations(double[] covariance) =>
            CreateVector.Dense(map.Deviations(covariance)[..Info.StateCount]);
        Vector<double> current = Deviations(settled),
            predicted = Deviations(map.After(settled, hit: false));
        report.Add("deviation", "Expected error (deviation)", current);
        report.Add("variance", "  as a variance", current.PointwisePower(2));
        report.Add("predicted_deviation", "Before the reading (deviation)", predicted);
        report.Add("predicted_variance", "  as a variance", predicted.PointwisePower(2));
        report.Add("K", "Settled gain K", map.NextGain(settled));

        DescribeOutage(report, _definition, missed =>
            [
                .. Deviations(
                    Enumerable.Range(0, missed).Aggregate(settled, (covariance, _) => map.After(covariance, hit: false))
                ),
            ]
        );
    }

    /// <summary>Whether the signal's size, at the start or in the end, dwarfs what one sample can tell.</summary>
    private bool IsFarFromZero()
    {
        const double Far = 100;
        (Plant plant, Sensor sensor) = (_definition.Plant, _definition.Sensor);
        Vector<double> usual = ((sensor.C * plant.Step.Q).TransposeAndMultiply(sensor.C) + sensor.R).Diagonal();
        Vector<double> start = (sensor.C * plant.X0!).PointwisePower(2);
        int m = sensor.ChannelCount;
        return _map is null
            ? plant.Step.A.Evd(Symmetricity.Asymmetric).EigenValues.Any(value => value.Magnitude > 0.999)
                || plant.InputCount == 0
            : Enumerable.Range(0, m).Any(j => Math.Max(_map.R[j * (m + 1)], start[j]) > Far * usual[j]);
    }
}
