using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Expressions;
using EdgeEstimator.Design.Models.Files;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Nonlinear;

/// <summary>
/// Reads the plant and sensor of <c>coo</c>. Either may be linear, and then its matrices become expressions.
/// </summary>
internal sealed class EquationsReader(ModelDocument document)
{
    private const int LongestExpression = 2000;

    private readonly ExpressionGraph _graph = new();

    public ModelDefinition Read(PlantKind kind, double period, string? unit, EstimatorSettings settings)
    {
        string[] inputs = kind == PlantKind.Nonlinear ? ReadInputs() : [];
        Plant plant =
            kind == PlantKind.Nonlinear
                ? ReadNonlinearPlant(inputs.Length)
                : PlantReader.Read(document, kind, period, unit);
        double[] start = plant.X0?.ToArray()
            ?? throw document.Error(
                "plant.x0",
                "is missing. coo linearises about its estimate, so give x0 and P0 to start it near the truth."
            );
        if (inputs.Intersect(plant.StateNames).FirstOrDefault() is { } clash)
        {
            throw document.Error("plant.inputs", $"cannot hold \"{clash}\", which is a state. Choose another name.");
        }

        int n = plant.StateCount;
        VectorFunction f =
            kind == PlantKind.Nonlinear
                ? ReadFunction("plant.f", [.. plant.StateNames, .. inputs], n, n, n)
                : Linear(n, plant.Step.A, plant.Step.B);
        VectorFunction? h =
            document.Has("sensor.h") || (kind == PlantKind.Nonlinear && !document.Has("sensor.C"))
                ? ReadFunction("sensor.h", plant.StateNames, n, 1, ModelInfo.MaximumChannels)
                : null;
        plant = plant with { Step = plant.Step with { A = SlopesAt("plant.f", f, start) } };
        Sensor sensor = SensorReader.Read(document, plant, unit, h is null ? null : SlopesAt("sensor.h", h, start));
        return new ModelDefinition(period, plant, sensor, settings)
        {
            Equations = new Equations(f, h ?? Linear(n, sensor.C)) { Domain = n == 1 ? ReadDomain() : null },
        };
    }

    private string[] ReadInputs()
    {
        string[] names = document.Texts("plant.inputs") ?? [];
        return
            names.Length <= ModelInfo.MaximumStates
            && names.All(StateNames.IsPlain)
            && names.Distinct().Count() == names.Length
            ? names
            : throw document.Error(
                "plant.inputs",
                $"must be up to {ModelInfo.MaximumStates} different names of ASCII letters, digits and underscores, each starting with a letter."
            );
    }

    private Plant ReadNonlinearPlant(int inputCount)
    {
        string[] names = PlantReader.ReadNames(document, "plant.f", "[\"0.9 * sin(x1)\"]");
        int n = names.Length;
        Matrix<double> q = document.Covariance("plant.Q", n, "state") ?? throw document.Missing("plant.Q", "[[0.01]]");
        return PlantReader.WithStart(
            document,
            new Plant(
                PlantKind.Nonlinear,
                names,
                new Dynamics(CreateMatrix.Dense<double>(n, n), CreateMatrix.Dense<double>(n, inputCount), q)
            )
        );
    }

    private VectorFunction ReadFunction(string key, IReadOnlyList<string> names, int states, int least, int most)
    {
        string[] texts = document.Texts(key) ?? throw document.Missing(key, $"[\"{names[0]}\"]");
        if (texts.Length < least || texts.Length > most)
        {
            throw document.Error(
                key,
                $"has {texts.Length} expressions and needs {(least == most ? $"{most}, one for each state" : $"{least} to {most}, one for each channel")}."
            );
        }

        Dictionary<string, int> variables = names
            .Index()
            .ToDictionary(name => name.Item, name => _graph.Variable(name.Index));
        return new VectorFunction(_graph, [.. texts.Select(text => Parse(key, text, variables))], states);
    }

    private int Parse(string key, string text, Dictionary<string, int> variables)
    {
        try
        {
            return text.Length <= LongestExpression
                ? ExpressionParser.Parse(_graph, text, variables)
                : throw document.Error(
                    key,
                    $"holds an expression of more than {LongestExpression} characters. Write so large a model as a C# class."
                );
        }
        catch (FormatException error)
        {
            throw document.Error(
                key,
                $"cannot hold \"{text}\": {error.Message}{(error.Message.EndsWith('"') ? "?" : ".")}"
            );
        }
    }

    /// <summary>The matrices, side by side, times the states and inputs.</summary>
    private VectorFunction Linear(int states, params Matrix<double>[] matrices)
    {
        int Row(int i) =>
            matrices
                .SelectMany(matrix => Enumerable.Range(0, matrix.ColumnCount).Select(j => matrix[i, j]))
                .Select((factor, j) => _graph.Apply(Operation.Multiply, _graph.Constant(factor), _graph.Variable(j)))
                .Aggregate((sum, term) => _graph.Apply(Operation.Add, sum, term));
        return new VectorFunction(_graph, [.. Enumerable.Range(0, matrices[0].RowCount).Select(Row)], states);
    }

    private Matrix<double> SlopesAt(string key, VectorFunction function, double[] start)
    {
        (double[] values, double[] slopes) = function.At(start);
        return values.Concat(slopes).All(double.IsFinite)
            ? CreateMatrix.Dense(values.Length, start.Length, (i, j) => slopes[(i * start.Length) + j])
            : throw document.Error(
                key,
                "has no finite value or slope at x0, with every input zero. Look for a division by zero, or a root or logarithm of zero or less; or move x0."
            );
    }

    private (double, double)? ReadDomain() =>
        document.Vector("plant.domain", 2, "end")?.ToArray() switch
        {
            null => null,
            [double least, double most] when least < most => (least, most),
            _ => throw document.Error(
                "plant.domain",
                "must be the least and then the greatest value of the state, as in [0.0, 1.0]."
            ),
        };
}
