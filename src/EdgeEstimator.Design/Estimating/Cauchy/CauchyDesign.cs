using EdgeEstimator.Cauchy;
using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using MathNet.Numerics.LinearAlgebra;
using static EdgeEstimator.Design.Estimating.CodeGeneration.CodeWriter;

namespace EdgeEstimator.Design.Estimating.Cauchy;

/// <summary>Designs <c>cauchy</c>.</summary>
internal sealed class CauchyDesign : EstimatorDesign
{
    private const int UsualTerms = 64;
    private const int UsualWindow = 5;
    private const int MostTerms = 100_000;

    /// <summary>Without x0, a state's scale is this many times what a reading or a step leaves of it.</summary>
    private const double Unknown = 1000;

    private readonly ModelDefinition _definition;
    private readonly CauchyNoise _noise;
    private readonly CauchySystem _system;
    private readonly int _budget;

    public static EstimatorEntry Entry =>
        new(definition => new CauchyDesign(definition))
        {
            Keys = ["plant.G", "plant.noise_scale", "plant.x0_scale", "sensor.noise_scale", "estimator.terms"],
            ReadSettings = (document, settings) =>
                settings with
                {
                    Window = document.WholeNumber("estimator.window", 2, WindowBank.LongestWindow),
                    Terms = document.WholeNumber("estimator.terms", 4, 1000),
                },
            Read = CauchyReader.Read,
        };

    public CauchyDesign(ModelDefinition definition)
        : base(definition.Describe())
    {
        (_, Plant plant, Sensor sensor, EstimatorSettings settings) = _definition = definition;
        _noise = (CauchyNoise)definition.Details!;
        if (sensor.C.RowNorms(2).Exists(length => length < 1e-50))
        {
            throw new ModelException("sensor.C", "has a row of zeros, and that channel would tell nothing. Remove it.");
        }

        Detectability.Require(plant, sensor.C);
        _budget = IsScalar ? settings.Terms ?? UsualTerms : settings.Window ?? UsualWindow;
        if (!IsScalar && Terms > MostTerms)
        {
            throw new ModelException(
                "estimator.window",
                $"would need {Terms:N0} terms with this many columns in plant.G, and the limit is {MostTerms:N0}. Shorten the window."
            );
        }

        double[] scales = _noise.InitialScales?.ToArray()
            ??
            [
                .. LinearSystemBuilder
                    .Build(definition)
                    .RoughVariances.Select(variance => Unknown * Math.Sqrt(variance)),
            ];
        _system = new CauchySystem(
            Info,
            plant.Step.A.ToRowMajorArray(),
            plant.Step.B.ToRowMajorArray(),
            _noise.Directions.ToColumnMajorArray(),
            sensor.C.ToRowMajorArray(),
            _noise.SensorScales.ToArray(),
            plant.X0?.ToArray() ?? [],
            scales
        );
    }

    public override IEnumerable<string> Warnings
    {
        get
        {
            if (IsScalar && _definition.Settings.Window is not null)
            {
                yield return "With one state, cauchy needs no windows, so estimator.window has no effect. Its budget is estimator.terms.";
            }

            if (_noise.Directions.Append(_definition.Plant.Step.A * _noise.Directions).Rank() < Info.StateCount)
            {
                yield return "The noise in plant.G leaves some motion of the plant untouched, so its variance can shrink to nothing, and cauchy then restarts. Add a column of small noise to G.";
            }

            Matrix<double> c = _definition.Sensor.C;
            if (c.Stack(c * _definition.Plant.Step.A).Rank() < Info.StateCount)
            {
                yield return "No channel ever sees some motion of the plant. Once noise has entered that, the states that it moves have no variance, and their deviations stay empty.";
            }
            else if (!IsScalar && HasUnseenNoise())
            {
                yield return "No channel sees a column of plant.G in the step that it enters, so the states that it moves have no variance, and their deviations stay empty.";
            }
        }
    }

    private bool IsScalar => Info.StateCount == 1;

    private double Terms => IsScalar ? _budget : WindowBank.TermsAfter(_budget, _noise.Directions.ColumnCount);

    public override Estimator Create() => new CauchyEstimator(_system, _budget);

    public override void Describe(DesignReport report)
    {
        if (!IsScalar)
        {
            report.Add("window", "Window (readings)", _budget);
            report.Add(
                "after_window",
                "After the first window",
                PlantMemory.Outlasts(_system, _budget) ? "a sum of Gaussians" : "further windows"
            );
        }

        report.Add("terms", "Terms, at most", Terms);
        report.Add("sensor_scale", "Sensor noise scale", _noise.SensorScales);
        report.Add("G", "G, times its noise scales", _noise.Directions);
        DescribeMatrices(report, _definition, "of the nearest Gaussian model");
    }

    public override void EmitClass(CodeWriter code, string className)
    {
        CauchySystem system = _system;
        ConstructorClass.Write(
            code,
            className,
            Info,
            "Cauchy.CauchyEstimator",
            [
                $"new Cauchy.CauchySystem({Literal(Info)}",
                $"    a: {Literal(system.A)}",
                $"    b: {Literal(system.B)}",
                $"    noise: {Literal(system.Noise)}",
                $"    c: {Literal(system.C)}",
                $"    sensorScales: {Literal(system.SensorScales)}",
                $"    initialState: {Literal(system.InitialState)}",
                $"    initialScales: {Literal(system.InitialScales)})",
                $"budget: {_budget}",
            ]
        );
    }

    private bool HasUnseenNoise()
    {
        Matrix<double> c = _definition.Sensor.C;
        return _noise
            .Directions.EnumerateColumns()
            .Any(direction =>
                direction.L2Norm() > 0
                && !c.EnumerateRows()
                    .Any(row =>
                        TermPrediction.IsSeen(row * direction, (row[0] * direction[1]) - (row[1] * direction[0]))
                    )
            );
    }
}
