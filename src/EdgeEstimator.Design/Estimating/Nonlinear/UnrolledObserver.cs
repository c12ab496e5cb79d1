using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Estimating.Linear.Unrolling;
using EdgeEstimator.Design.Models;
using static System.Linq.Enumerable;

namespace EdgeEstimator.Design.Estimating.Nonlinear;

/// <summary>
/// Writes <see cref="EdgeEstimator.Nonlinear.CurrentOutputObserver"/> and a model's expressions as straight-line code,
/// operation for operation.
/// </summary>
internal sealed class UnrolledObserver
{
    private readonly ModelDefinition _definition;
    private readonly CodeWriter _code;
    private readonly ClassWriter _writer;
    private readonly UnrolledCovariance _covariance;
    private readonly int _n;
    private readonly int _m;
    private readonly Term[] _x;
    private readonly Term[] _predicted;
    private readonly Term[] _innovations;
    private readonly Term[][] _r;
    private readonly Term[][] _c;

    public UnrolledObserver(ModelDefinition definition, CodeWriter code)
    {
        _definition = definition;
        _code = code;
        _writer = new ClassWriter(code);
        (_n, _m) = (definition.Plant.StateCount, definition.Sensor.ChannelCount);
        _x = _writer.Fields(
            $"The state: {string.Join(", ", definition.Plant.StateNames)}.",
            Range(0, _n).Select(i => $"_x{i}")
        );
        _predicted = _writer.Fields(
            "The state before the last reading.",
            Range(0, definition.Settings.Linearize == Linearization.Predicted ? _n : 0).Select(i => $"_predicted{i}")
        );
        _innovations = _writer.Fields("The innovations.", Range(0, _m).Select(j => $"_e{j}"));
        _r = Term.Rows(definition.Sensor.R.ToRowMajorArray(), _m);
        _covariance = new UnrolledCovariance(_writer, _n);

        // A slope that is a constant needs no field.
        Term?[] flat =
        [
            .. definition.Equations!.H.ConstantSlopes.Select(slope => slope is { } value ? (Term)value : null),
        ];
        var fields = new Queue<Term>(
            _writer.Fields(
                "The sensor's slopes.",
                Range(0, flat.Length).Where(at => flat[at] is null).Select(at => $"_c{at / _n}_{at % _n}")
            )
        );
        _c = [.. flat.Select(slope => slope ?? fields.Dequeue()).Chunk(_n)];
    }

    public void Write(string className, ModelInfo info)
    {
        EstimatorSettings settings = _definition.Settings;
        string[] arguments =
        [
            CodeWriter.Literal(info),
            $"reportsPrediction: {CodeWriter.Literal(settings.Output == Output.Predicted)}",
            $"gate: {CodeWriter.Literal(settings.Gate)}",
        ];
        ConstructorClass.Write(_code, className, info, "Nonlinear.NonlinearObserver", arguments, "Reset();", () =>
        {
            _writer.DeclareFields();
            Override("void Start(double inflation)", WriteStart);
            Override("double Predict(double[] inputs)", WritePredict);
            Override("double Assess(double[] readings, int channels)", WriteAssess);
            Override("void Fuse(int channels)", WriteFuse);
            Override("double Mean(int index)", () => Select(_x));
            Override("double Variance(int index)", () => Select([.. Range(0, _n).Select(_covariance.Variance)]));
            _writer.DeclareSpill();
        });
    }

    private static string IsUsable(int channel) => $"(channels & {1 << channel}) != 0";

    private void Override(string signature, Action body)
    {
        _code.Gap();
        _code.Line("/// <inheritdoc/>");
        _writer.Method($"protected override {signature}", body);
    }

    private void Select(Term[] values) =>
        _code.Line(
            $"return {string.Concat(values[..^1].Select((value, i) => $"index == {i} ? {value} : "))}{values[^1]};"
        );

    private void WriteStart()
    {
        Term[][] factors = UnrolledCovariance.Factor(_definition.Plant.P0!.ToRowMajorArray(), _n);
        _writer.Assign(_x, Term.Constants(_definition.Plant.X0!));
        _writer.Assign(_predicted, _x);
        _writer.Assign(
            _covariance.Packed,
            UnrolledCovariance.Pack([
                .. factors.Select(
                    (row, i) => row.Select((factor, j) => i == j ? factor * Term.Named("inflation") : factor).ToArray()
                ),
            ])
        );
    }

    private void WritePredict()
    {
        Term[] inputs = [.. Range(0, _definition.Plant.InputCount).Select(i => Term.Named($"inputs[{i}]"))];
        (Term[] next, Term[][] a) = _definition.Equations!.F.Emit(
            _writer,
            [.. _predicted.Length > 0 ? _predicted : _x, .. inputs]
        );
        next =
        [
            .. next.Select(
                (value, i) =>
                    _writer.Let(
                        $"next{i}",
                        Range(0, _predicted.Length)
                            .Aggregate(value, (sum, j) => sum + (a[i][j] * (_x[j] - _predicted[j])))
                    )
            ),
        ];
        _code.Comment("P = A P A' + Q, by Thornton's method.");
        _covariance.Predict(a, UnrolledCovariance.Factor(_definition.Plant.Step.Q.ToRowMajorArray(), _n));
        _code.Gap();
        _writer.Assign(_x, next);
        _writer.Assign(_predicted, _x);
        _code.Line($"return {_covariance.Size + Term.Dot(_x, _x)};");
    }

    private void WriteAssess()
    {
        (Term[] signal, Term[][] slopes) = _definition.Equations!.H.Emit(_writer, _x);
        _writer.Assign(_c.SelectMany(row => row), slopes.SelectMany(row => row));
        Term surprise = _writer.Variable("surprise", 0);
        foreach (int j in Range(0, _m))
        {
            _writer.Assign(_innovations[j], Term.Named($"readings[{j}]") - signal[j]);
            _code.Gap();
            _writer.Block($"if ({IsUsable(j)})", () =>
                _writer.Assign(
                    surprise,
                    surprise
                        + Term.Divide(
                            _innovations[j] * _innovations[j],
                            _writer.Let("variance", _covariance.ProjectedVariance(_c[j], _r[j][j]))
                        )
                )
            );
        }

        _code.Line($"return {surprise};");
    }

    private void WriteFuse() => UnrolledUpdate.Write(_writer, _covariance, _x, _c, _r, _innovations, IsUsable);
}
