using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Linear;
using static System.Linq.Enumerable;

namespace EdgeEstimator.Design.Estimating.Linear.Unrolling;

// The normal step, as in LinearFilter.cs. For channel j the code has the reading yj, the innovation
// ej and the verdict sj.
internal sealed partial class UnrolledFilter
{
    private const string Ok = "SampleStatus.Ok";
    private const string Missing = "SampleStatus.Missing";
    private const string Rejected = "SampleStatus.Rejected";
    private const string Restarting = "SampleStatus.Reset";

    private Term[] Readings => [.. _channels.Select(j => Term.Named($"y{j}"))];

    private Term[] Innovations => [.. _channels.Select(j => Term.Named($"e{j}"))];

    private string Verdicts => Each(j => $"e{j}, s{j}", ", ");

    /// <summary>
    /// Whether the commonest case gets a short method of its own, which calls nothing and so keeps its
    /// numbers in registers.
    /// </summary>
    private bool HasQuickStep =>
        _system.CanMergeSettledStep
        || (_table is not null && Judges && _channels.Length == 1 && !_system.ReportsPrediction);

    private void WriteStep()
    {
        if (_table is null)
        {
            _code.Line($"return StepOnline({ReadingArguments});");
            return;
        }

        if (!HasQuickStep)
        {
            WriteStepOnTable(_table);
            return;
        }

        if (Judges)
        {
            WriteUnremarkableStep(_table);
        }
        else
        {
            WriteSettledStep(_table);
        }

        _code.Line($"return StepInFull({ReadingArguments});");
    }

    private void WriteFullStep()
    {
        if (HasQuickStep)
        {
            _writer.Method($"private SampleStatus StepInFull({ReadingParameters})", () => WriteStepOnTable(_table!));
        }
    }

    private void WriteUnremarkableStep(GainTable table)
    {
        _code.Comment("An unremarkable reading, with a gain from the table.");
        _writer.Block($"if (_row >= 0 && {Usable(0)})", () =>
        {
            _code.Line($"int at = _row * {table.RowLength}, next = Links[2 * _row];");
            Term[] predicted = Advance(_x);
            _writer.Variable("e0", Innovation(0, predicted));
            _writer.Block($"if (next >= 0 && _judge0.PassesAtOnce(y0, e0, {Tabled(0)}))", () =>
                FuseFromTable(table, predicted)
            );
        });
    }

    private void WriteSettledStep(GainTable table)
    {
        _code.Comment("The settled filter: prediction and update in one.");
        _writer.Block($"if (_row == 0 && {Each(Usable, " && ")})", () =>
        {
            Term[] next =
            [
                .. Term.Rows(table.SettledStep, _n).Select(row => Term.Dot(row, [.. Readings, .. _inputs, .. _x])),
            ];

            // The last state is read by no later line, so it needs no local.
            Term[] earlier = [.. next.SkipLast(1).Select((value, i) => _writer.Let($"x{i}", value))];
            _writer.Assign(_x[^1], next[^1]);
            _writer.Assign(_x, earlier);
            _code.Line("_coasted = 0;");
            _code.Line($"return {Ok};");
        });
    }

    private void WriteStepOnTable(GainTable table)
    {
        _writer.Block("if (_row < 0)", () => _code.Line($"return StepOnline({ReadingArguments});"));
        _code.Line($"int at = _row * {table.RowLength}, next;");
        Term[] predicted = Advance(_x);
        Assess(predicted, Tabled);

        _code.Comment("A hit or a miss that the table has a row for.");
        _writer.Block($"if ({Each(j => $"s{j} == {Ok}", " && ")} && (next = Links[2 * _row]) >= 0)", () =>
            FuseFromTable(table, predicted)
        );
        _writer.Assign(_x, predicted);
        _code.Gap();
        _writer.Block(
            $"if ({Each(j => $"s{j} != {Ok}" + (Judges ? $" && s{j} != {Restarting}" : ""), " && ")} && (next = Links[2 * _row + 1]) >= 0)",
            () =>
            {
                _code.Line("_row = next;");
                ConcludeCoasting();
            }
        );
        _code.Line("LeaveTable();");
        _code.Line($"return Fuse({Verdicts});");
    }

    private void FuseFromTable(GainTable table, Term[] predicted)
    {
        _writer.Assign(
            _x,
            predicted.Select(
                (value, i) =>
                    _channels.Aggregate(value, (sum, j) =>
                        sum + (Tabled(table.GainsAt + (i * _channels.Length) + j) * Innovations[j])
                    )
            )
        );
        _code.Line("_row = next;");
        ConcludeFused(Ok);
    }

    private Term Innovation(int j, Term[] predicted) =>
        Wrapped(Readings[j] - Term.Dot(Term.Rows(_system.C, _channels.Length)[j], predicted), -0.5 * _system.Turn);

    /// <summary>A x + B u, in locals.</summary>
    private Term[] Advance(Term[] x)
    {
        Term[][] a = Term.Rows(_system.A, _n),
            b = Term.Rows(_system.B, _n);
        return
        [
            .. Range(0, _n).Select(i => _writer.Variable($"p{i}", Term.Dot([.. b[i], .. a[i]], [.. _inputs, .. x]))),
        ];
    }

    /// <summary>Declares each channel's innovation and verdict.</summary>
    private void Assess(Term[] predicted, Func<int, Term> innovationVariance)
    {
        KeepPrediction(predicted);
        foreach (int j in _channels)
        {
            _code.Gap();
            _code.Line($"double e{j} = 0.0;");
            _code.Line($"SampleStatus s{j} = {Missing};");
            _writer.Block($"if ({Usable(j)})", () =>
            {
                _writer.Assign(Innovations[j], Innovation(j, predicted));
                _code.Line($"s{j} = {(Judges ? $"_judge{j}.Judge(y{j}, e{j}, {innovationVariance(j)})" : Ok)};");
            });
            if (Judges)
            {
                _writer.Block("else", () => _code.Line($"_judge{j}.Skip();"));
            }
        }
    }

    private void KeepPrediction(Term[] predicted)
    {
        if (_system.ReportsPrediction)
        {
            _writer.Assign(_reportedDeviations, Range(0, _n).Select(i => Term.Named(PresentDeviation($"{i}"))));
            WrapState(predicted);
            _writer.Assign(_reportedState, predicted);
        }
    }

    private void ConcludeFused(string status)
    {
        WrapState(_x);
        _code.Line("_coasted = 0;");
        _code.Line($"return {status};");
    }

    private void ConcludeCoasting()
    {
        WrapState(_x);
        _writer.Block($"if (_coasted < {Coasting.Forever})", () => _code.Line("_coasted++;"));
        _code.Line(
            $"return {(!Judges ? Missing : _channels.Length == 1 ? "s0" : $"{Each(j => $"s{j} == {Missing}", " && ")} ? {Missing} : {Rejected}")};"
        );
    }

    private void WrapState(Term[] state) =>
        _writer.Assign(state[_system.WrappedState], Wrapped(state[_system.WrappedState], _system.TurnStart));

    private Term Wrapped(Term value, Term start) =>
        _system.Turn == 0 ? value : Term.Named($"Maths.Circle.Wrap({value}, {start}, {(Term)_system.Turn})");

    private static Term Tabled(int column) => Term.Named(column == 0 ? "Table[at]" : $"Table[at + {column}]");

    private static Term Farthest(double end) => end == ReadingScreen.Limit ? Term.Bound(ReadingScreen.Limit) : end;

    /// <summary>As <see cref="ReadingScreen.Accepts"/>.</summary>
    private string Usable(int j) =>
        $"y{j} <= {Farthest(_info.Screen.Maximum)} && -y{j} <= {Farthest(-_info.Screen.Minimum)}"
        + string.Concat(_info.Screen.FailureCodes.Select(code => $" && y{j} != {(Term)code}"));
}
