using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Linear;
using static System.Linq.Enumerable;

namespace EdgeEstimator.Design.Estimating.Linear.Unrolling;

/// <summary>
/// A filter's process and sensor noise: constants, or <see cref="RandomParameterNoise"/> written out.
/// </summary>
internal sealed class UnrolledNoise
{
    private readonly ClassWriter _writer;
    private readonly LinearSystem _system;
    private readonly int _n;
    private readonly int _m;
    private readonly Term[] _mean = [];
    private readonly Term[][] _spread = [];

    public UnrolledNoise(ClassWriter writer, LinearSystem system)
    {
        _writer = writer;
        _system = system;
        _n = system.StateCount;
        _m = system.Info.ChannelCount;
        QFactors =
            system.ANoise.Length == 0
                ? UnrolledCovariance.Factor(system.Q, _n)
                : writer.TriangleFields("The factors of Q, with the random part of A.", _n, (i, j) => $"_q{i}_{j}");
        R =
            system.CNoise.Length == 0
                ? Term.Rows(system.R, _m)
                : writer.TriangleFields("R, with the random part of C.", _m, (i, j) => $"_r{i}_{j}");
        if (system.HasRandomParameters)
        {
            _mean = writer.Fields(
                "The mean of the state itself, which no reading affects.",
                Range(0, _n).Select(i => $"_mean{i}")
            );
            _spread = writer.TriangleFields("Its covariance.", _n, (i, j) => $"_spread{i}_{j}");
        }
    }

    public Term[][] QFactors { get; }

    public Term[][] R { get; }

    /// <summary>Whether the noise changes for a known number of steps and then stays.</summary>
    public bool Settles => _system.HasRandomParameters && _system.MomentSettlingSteps >= 0;

    public void WriteReset()
    {
        if (!_system.HasRandomParameters)
        {
            return;
        }

        if (Settles)
        {
            _writer.Code.Line($"_stepsToSettle = {_system.MomentSettlingSteps};");
        }

        _writer.Assign(_mean, Term.Constants(_system.InitialState));
        _writer.Assign(
            UnrolledCovariance.Pack(_spread),
            UnrolledCovariance.Pack(Term.Rows(_system.InitialCovariance, _n))
        );
        _writer.Assign(
            UnrolledCovariance.Pack(QFactors),
            UnrolledCovariance.Pack(UnrolledCovariance.Factor(_system.Q, _n))
        );
        WriteSensorNoiseCall();
    }

    public void WriteMethods(UnrolledCovariance covariance, Func<Term[], Term[]> advance)
    {
        if (!_system.HasRandomParameters)
        {
            return;
        }

        CodeWriter code = _writer.Code;
        code.Comment("Random parts of A and C act as noise whose size follows the state's second moment X.");
        _writer.Method("private void AdvanceNoise()", () =>
        {
            Term size = Term.Sum(Range(0, _n).Select(i => Moment(i, i)));
            _writer.Block(
                $"if ({(Settles ? "_stepsToSettle == 0 || " : "")}!({size} < {Term.Bound(RandomParameterNoise.LargestMoment)}))",
                () => code.Line("return;")
            );
            if (Settles)
            {
                code.Line("_stepsToSettle--;");
            }

            Term[][] q = Term.Rows(_system.Q, _n);
            if (_system.ANoise.Length > 0)
            {
                AddSandwiches(_system.ANoise, Moments(), q, "q");
                covariance.Factor(q, QFactors);
            }

            AddSandwiches(_system.A, _spread, q, "q");
            _writer.Assign(UnrolledCovariance.Pack(_spread), UnrolledCovariance.Pack(q));
            _writer.Assign(_mean, advance(_mean));
            WriteSensorNoiseCall();
        });

        if (_system.CNoise.Length > 0)
        {
            _writer.Method("private void UpdateSensorNoise()", () =>
            {
                Term[][] r = Term.Rows(_system.R, _m);
                AddSandwiches(_system.CNoise, Moments(), r, "r");
                _writer.Assign(UnrolledCovariance.Pack(R), UnrolledCovariance.Pack(r));
            });
        }
    }

    private void WriteSensorNoiseCall()
    {
        if (_system.CNoise.Length > 0)
        {
            _writer.Code.Line("UpdateSensorNoise();");
        }
    }

    private Term Moment(int i, int j) => _spread[i][j] + (_mean[i] * _mean[j]);

    private Term[][] Moments()
    {
        Term[][] moments = [.. Range(0, _n).Select(_ => new Term[_n])];
        for (int i = 0; i < _n; i++)
        {
            for (int j = i; j < _n; j++)
            {
                moments[i][j] = moments[j][i] = _writer.Let($"x{i}_{j}", Moment(i, j));
            }
        }

        return moments;
    }

    private void AddSandwiches(double[] matrices, Term[][] x, Term[][] sum, string name)
    {
        foreach (Term[][] matrix in matrices.Chunk(sum.Length * _n).Select(values => Term.Rows(values, sum.Length)))
        {
            for (int i = 0; i < sum.Length; i++)
            {
                Term[] row =
                [
                    .. Range(0, _n)
                        .Select(k =>
                            matrix.Skip(i).All(later => later[k].Constant == 0)
                                ? 0
                                : _writer.Let($"t{k}", Term.Dot(matrix[i], x[k]))
                        ),
                ];
                for (int j = i; j < sum.Length; j++)
                {
                    sum[i][j] = sum[j][i] = _writer.Let($"{name}{i}_{j}", sum[i][j] + Term.Dot(row, matrix[j]));
                }
            }
        }
    }
}
