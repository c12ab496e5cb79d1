using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Linear;
using static System.Linq.Enumerable;

namespace EdgeEstimator.Design.Estimating.Linear.Unrolling;

/// <summary>
/// Writes <see cref="LinearFilter"/> as straight-line code for one model. This file writes the class around the
/// steps; the other two follow the two files of the filter. A change there needs the same change here, and a
/// property test says so.
/// </summary>
internal sealed partial class UnrolledFilter
{
    private readonly LinearSystem _system;
    private readonly ModelInfo _info;
    private readonly GainTable? _table;
    private readonly CodeWriter _code;
    private readonly ClassWriter _writer;
    private readonly int _n;
    private readonly int[] _channels;
    private readonly Term[] _x;
    private readonly Term[] _inputs;
    private readonly Term[] _reportedState;
    private readonly Term[] _reportedDeviations;
    private readonly UnrolledCovariance _covariance;
    private readonly UnrolledNoise _noise;

    public UnrolledFilter(LinearSystem system, CodeWriter code)
    {
        _system = system;
        _info = system.Info;
        _table = system.Table;
        _code = code;
        _writer = new ClassWriter(code);
        _n = system.StateCount;
        _channels = [.. Range(0, _info.ChannelCount)];
        _x = _writer.Fields(
            $"The state: {string.Join(", ", Range(0, _n).Select(i => i < _info.StateCount ? _info.Name(i) : "a drift of the sensor"))}.",
            Range(0, _n).Select(i => $"_x{i}")
        );
        _inputs = _writer.Fields(
            "The inputs that act until the next sample.",
            Range(0, _info.InputCount).Select(i => $"_input{i}")
        );
        _reportedState = system.ReportsPrediction
            ? _writer.Fields(
                "The state as predicted before the last sample.",
                Range(0, _n).Select(i => $"_predicted{i}")
            )
            : _x;
        _reportedDeviations = system.ReportsPrediction
            ? _writer.Fields("Its deviations.", Range(0, _n).Select(i => $"_predictedDeviation{i}"))
            : [];
        _covariance = new UnrolledCovariance(_writer, _n);
        _noise = new UnrolledNoise(_writer, system);
    }

    private bool Judges => _system.Gate != 0;

    private string ReadingParameters => Each(j => $"double y{j}", ", ");

    private string ReadingArguments => Each(j => $"y{j}", ", ");

    public void Write(string className)
    {
        _code.Summary(
            $"Estimates {string.Join(", ", Range(0, _info.StateCount).Select(_info.Name))} from one sample every {_info.PeriodMicroseconds} microseconds."
        );
        _code.Block($"public sealed class {className} : Estimator", () =>
        {
            WriteFields();
            _code.Summary("Creates a filter that has seen no sample yet.");
            _code.Line($"public {className}()");
            _writer.Method($"    : base({CodeWriter.Literal(_info)})", () => _code.Line("Reset();"));
            WriteResults();
            WriteUpdate();
            WriteReset();
            WriteFullStep();
            WriteOnlineStep();
            _writer.DeclareSpill();
            WriteTable();
        });
    }

    private void WriteFields()
    {
        _writer.DeclareFields();
        if (_table is not null)
        {
            _code.Comment(
                "The table row that stands for the covariance. Off the table, the complement of the nearest row."
            );
            _code.Line("private int _row;");
            _code.Line("private double _joinTolerance;");
            _code.Gap();
        }

        _code.Line("private int _coasted;");
        _code.Line("private bool _advances, _knowsState;");
        if (_noise.Settles)
        {
            _code.Line("private int _stepsToSettle;");
        }

        foreach (int j in _channels.Where(_ => Judges))
        {
            string arguments =
                $"{_noise.R[j][j]}, {(Term)_system.Gate}, {(Term)_system.Turn}, {CodeWriter.Literal(_system.WatchesForFreezes)}{(_system.FailsToZero ? "" : ", false")}";
            _code.Line($"private readonly Judging.ReadingJudge _judge{j} = new Judging.ReadingJudge({arguments});");
        }
    }

    private void WriteResults()
    {
        var taken = new HashSet<string>();
        for (int i = 0; i < _info.StateCount; i++)
        {
            // The prefix keeps a state's name clear of keywords and of the members below.
            string name = "Estimated" + SourceFile.PascalCase(_info.Name(i));
            _code.Summary($"The estimate of {_info.Name(i)}.");
            _code.Line($"public double {(taken.Add(name) ? name : $"{name}_{i}")} => {_reportedState[i]};");
        }

        Override($"bool IsStale => _coasted > {_info.StaleAfter};");
        Override($"double State(int index) => {Switch(_reportedState[.._info.StateCount])};");
        Override(
            $"double Deviation(int index) => index < 0 || index >= {_info.StateCount} ? double.NaN : {(_system.ReportsPrediction ? Switch(_reportedDeviations) : PresentDeviation("index"))};"
        );
    }

    private void WriteUpdate()
    {
        Override("SampleStatus Update(double[] readings, double[]? inputs)", () =>
        {
            _writer.Block(
                $"if (readings.Length < {_channels.Length}{(_inputs.Length == 0 ? "" : " || inputs != null")})",
                () => _code.Line("RequireSample(readings, inputs);")
            );
            string step = $"{(_channels.Length == 1 ? "Update" : "Step")}({Each(j => $"readings[{j}]", ", ")})";
            if (_inputs.Length == 0)
            {
                _code.Line($"return {step};");
                return;
            }

            _code.Line($"SampleStatus status = {step};");
            _writer.Block("if (inputs != null)", () =>
            {
                string Sane(int i) =>
                    $"inputs[{i}] <= {Term.Bound(ReadingScreen.Limit)} && -inputs[{i}] <= {Term.Bound(ReadingScreen.Limit)}";
                _writer.Assign(
                    _inputs,
                    _inputs.Select((held, i) => Term.Choose(Sane(i), Term.Named($"inputs[{i}]"), held))
                );
            });
            _code.Line("return status;");
        });

        if (_channels.Length == 1)
        {
            Override("SampleStatus Update(double y0)", WriteStep);
        }
        else
        {
            _writer.Method($"private SampleStatus Step({ReadingParameters})", WriteStep);
        }
    }

    private void WriteReset() => Override("void Reset()", () =>
        {
            _code.Line("Forget();");
            if (_system.InitialState.Length > 0)
            {
                _writer.Assign(_x, Term.Constants(_system.InitialState));
                _writer.Assign(
                    _covariance.Packed,
                    UnrolledCovariance.Pack(UnrolledCovariance.Factor(_system.InitialCovariance, _n))
                );
                _code.Line("_knowsState = true;");
            }

            if (_table is not null)
            {
                _code.Line("_row = ~0;");
                _code.Line($"_joinTolerance = {Term.Bound(GainTable.ExactTolerance)};");
            }

            _code.Line($"_coasted = {Coasting.Forever};");
            _writer.Assign(_inputs, Term.Constants(new double[_inputs.Length]));
            _noise.WriteReset();
            foreach (int j in _channels.Where(_ => Judges))
            {
                _code.Line($"_judge{j}.Reset();");
            }

            KeepPrediction(_x);
        });

    private void WriteTable()
    {
        if (_table is null)
        {
            return;
        }

        _code.Comment(
            "One row for each common covariance: innovation variances, gains, deviations, and the factors of P."
        );
        _code.Block(
            "private static readonly double[] Table =",
            () =>
            {
                foreach (double[] row in _table.Rows.Chunk(_table.RowLength))
                {
                    _code.Line(string.Join(", ", row.Select(CodeWriter.Literal)) + ",");
                }
            },
            "};"
        );
        _code.Comment("For each row, the next after a hit and after a miss. A negative link leaves the table.");
        _code.Block(
            "private static readonly short[] Links =",
            () =>
            {
                foreach (short[] links in _table.Links.Chunk(24))
                {
                    _code.Line(string.Join(", ", links.Select(link => link < 0 ? $"~{~link}" : $"{link}")) + ",");
                }
            },
            "};"
        );
    }

    private string PresentDeviation(string index) =>
        (_table is null ? "" : $"_row >= 0 ? Table[_row * {_table.RowLength} + {_table.DeviationsAt} + {index}] : ")
        + $"Maths.PortableMath.Sqrt(Variance({index}))";

    private static string Switch(IEnumerable<Term> values) =>
        $"index switch {{ {string.Concat(values.Select((value, i) => $"{i} => {value}, "))}_ => double.NaN }}";

    private string Each(Func<int, string> text, string separator) => string.Join(separator, _channels.Select(text));

    private void Override(string member, Action? body = null)
    {
        _code.Gap();
        _code.Line("/// <inheritdoc />");
        if (body is null)
        {
            _code.Line("public override " + member);
        }
        else
        {
            _writer.Method("public override " + member, body);
        }
    }
}
