using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Linear;
using static System.Linq.Enumerable;

namespace EdgeEstimator.Design.Estimating.Linear.Unrolling;

// The step that works out a covariance, as in LinearFilter.Online.cs.
internal sealed partial class UnrolledFilter
{
    private void WriteOnlineStep()
    {
        _code.Comment(
            _table is null
                ? "The step, which works out the covariance."
                : "The step off the table: at start-up, after a reset, and in long or partial outages."
        );
        _writer.Method($"private SampleStatus StepOnline({ReadingParameters})", () =>
        {
            _writer.Block("if (_advances)", () =>
            {
                _writer.Assign(_x, Advance(_x));
                _code.Line("PredictCovariance();");
                _code.Comment("An unstable plant has coasted out of reach, so the next reading starts afresh.");
                _writer.Block(
                    $"if (!({_covariance.Size + Term.Dot(_x, _x)} < {Term.Bound(Coasting.LargestSize)}))",
                    () => _code.Line("Forget();")
                );
            });
            Term[][] c = Term.Rows(_system.C, _channels.Length);
            Assess(_x, j => _covariance.ProjectedVariance(c[j], _noise.R[j][j]));
            _code.Line($"return Fuse({Verdicts});");
        });

        _code.Comment("P = A P A' + Q, by Thornton's method.");
        _writer.Method("private void PredictCovariance()", () =>
        {
            if (_system.HasRandomParameters)
            {
                _code.Line("AdvanceNoise();");
            }

            _covariance.Predict(Term.Rows(_system.A, _n), _noise.QFactors);
        });
        _noise.WriteMethods(_covariance, Advance);

        _code.Comment("Fuses one channel after another, by Bierman's method.");
        _writer.Method($"private SampleStatus Fuse({Each(j => $"double e{j}, SampleStatus s{j}", ", ")})", WriteFuse);
        _writer.Method("private void Forget()", () =>
        {
            _writer.Assign(_x, Term.Constants(new double[_n]));
            _covariance.SetDiagonal(Term.Constants(_system.UnknownVariances));
            _code.Line("_advances = _knowsState = false;");
        });
        _code.Line($"private double Variance(int index) => {Switch(Range(0, _n).Select(_covariance.Variance))};");
        _code.Gap();
        if (_table is not null)
        {
            WriteLeavingAndJoining(_table);
        }
    }

    private void WriteFuse()
    {
        if (Judges)
        {
            WriteRestart();
        }

        foreach (int j in _channels)
        {
            _code.Line($"bool fuse{j} = s{j} == {Ok}{(Judges ? $" || s{j} == {Restarting}" : "")};");
        }

        UnrolledUpdate.Write(
            _writer,
            _covariance,
            _x,
            Term.Rows(_system.C, _channels.Length),
            _noise.R,
            Innovations,
            j => $"fuse{j}"
        );
        string anyFused = Each(j => $"fuse{j}", " || ");
        _code.Line($"_advances = _knowsState |= {anyFused};");
        if (_table is not null)
        {
            _code.Line($"TryJoinTable({Each(j => $"fuse{j}", " && ")});");
        }

        _code.Gap();
        _writer.Block($"if ({anyFused})", () =>
            ConcludeFused(Judges ? $"{Each(j => $"s{j} == {Restarting}", " || ")} ? {Restarting} : {Ok}" : Ok)
        );
        ConcludeCoasting();
    }

    private void WriteRestart()
    {
        int m = _channels.Length;
        foreach (int j in _channels.Where(j => _system.Witnesses[j] != 0))
        {
            string confirmed = string.Join(
                " || ",
                _channels.Where(i => (_system.Witnesses[j] >> i & 1) != 0).Select(i => $"s{i} == {Ok}")
            );
            _code.Comment("While a second sensor still confirms the estimate, it is this sensor that jumped.");
            _writer.Block($"if (s{j} == {Restarting} && ({confirmed}))", () => _code.Line($"s{j} = {Rejected};"));
        }

        foreach ((int j, Term[] c) in Term.Rows(_system.C, m).Index())
        {
            _code.Comment(
                "A real jump: take the rate from its readings, and widen the covariance so that this reading decides."
            );
            _writer.Block($"if (s{j} == {Restarting})", () =>
            {
                _writer.Assign(
                    _x,
                    _x.Zip(Term.Rows(_system.SlopeDirections, m)[j], (x, direction) =>
                        x + (direction * Term.Named($"_judge{j}.Slope"))
                    )
                );
                Term doubt = _writer.Let("doubt", Term.Named($"_judge{j}.Doubt")),
                    jump = Innovations[j] * Innovations[j];
                Term Widened(int i) =>
                    Term.Named($"Variance({i})")
                    + (_system.RoughVariances[i] * doubt)
                    + (Term.Divide(LinearFilter.JumpWeight, i < _info.StateCount ? c[i] * c[i] : 0) * jump);
                _covariance.SetDiagonal([.. Range(0, _n).Select(i => _writer.Let($"wide{i}", Widened(i)))]);
            });
        }
    }

    private void WriteLeavingAndJoining(GainTable table)
    {
        _writer.Method("private void LeaveTable()", () =>
        {
            _code.Line($"int at = _row * {table.RowLength} + {table.FactorsAt};");
            _writer.Assign(_covariance.Packed, _covariance.Packed.Select((_, column) => Tabled(column)));
            _code.Line($"_joinTolerance = {(Term)table.Tolerance};");
            _code.Line("_row = ~_row;");
            _code.Line("PredictCovariance();");
        });

        _code.Comment("Follows the table's links beside the real covariance, and joins it when the two agree.");
        _writer.Method("private void TryJoinTable(bool hit)", () =>
        {
            _code.Line("int link = Links[2 * ~_row + (hit ? 0 : 1)];");
            _code.Line("_row = link < 0 ? link : ~link;");
            _writer.Block("if (!hit)", () =>
            {
                _code.Line($"_joinTolerance = {(Term)table.Tolerance};");
                _code.Line("return;");
            });
            _code.Line($"int at = ~_row * {table.RowLength} + {table.FactorsAt};");
            string[] conditions =
            [
                .. _noise.Settles ? ["_stepsToSettle == 0"] : Array.Empty<string>(),
                .. _covariance.NearConditions(Tabled, Term.Named("_joinTolerance")),
            ];
            foreach ((int i, string condition) in conditions.Index())
            {
                _code.Line(
                    $"{(i == 0 ? "bool near =" : "    &&")} {condition}{(i == conditions.Length - 1 ? ";" : "")}"
                );
            }

            _code.Line("_row = near ? ~_row : _row;");
        });
    }
}
