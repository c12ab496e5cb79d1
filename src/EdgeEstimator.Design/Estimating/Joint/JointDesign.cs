using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Joint;
using MathNet.Numerics.LinearAlgebra;
using static EdgeEstimator.Design.Estimating.CodeGeneration.CodeWriter;

namespace EdgeEstimator.Design.Estimating.Joint;

/// <summary>
/// Designs <c>joint</c>. Variances do not depend on the readings, so it finds what is estimable by running on zeros.
/// </summary>
internal sealed class JointDesign : EstimatorDesign
{
    /// <summary>The cost of a step grows with the cube of the numbers that it solves for.</summary>
    private const int MostUnknowns = 100;
    private const int LongRun = 200;

    /// <summary>
    /// Wider than robust's, so that no healthy reading of a long log is rejected, and the answer stays
    /// that of least squares.
    /// </summary>
    private const double UsualGate = 6;

    private readonly ModelDefinition _definition;
    private readonly Unknowns _unknowns;
    private readonly JointSystem _system;
    private readonly int? _neededDelay;
    private readonly Lazy<(double[] Early, double[] Late)> _deviations;

    public static EstimatorEntry Entry =>
        new(definition => new JointDesign(definition))
        {
            Keys =
            [
                "plant.E",
                "plant.Psi",
                "plant.d_mean",
                "plant.d_variance",
                "plant.d_time",
                "plant.p_mean",
                "plant.p_variance",
                "estimator.delay",
                "estimator.false_alarm",
            ],
            ReadSettings = (document, settings) =>
                settings with
                {
                    Window = document.WholeNumber("estimator.window", 1, SettingsReader.LongestWindow),
                    Gate = SettingsReader.ReadGate(document) ?? UsualGate,
                    Delay = document.WholeNumber("estimator.delay", 0, 100),
                    FalseAlarm = SettingsReader.Within(
                        document,
                        "estimator.false_alarm",
                        1e-12,
                        0.5,
                        "must be a probability from 1e-12 to 0.5. The default is 0.001."
                    ) ?? settings.FalseAlarm,
                },
            Read = (document, kind, period, unit, settings) =>
            {
                ModelDefinition linear = ModelReader.ReadLinear(document, kind, period, unit, settings);
                return linear with { Unknowns = UnknownsReader.Read(document, linear.Plant, period) };
            },
        };

    public JointDesign(ModelDefinition definition)
        : base(definition.Describe(definition.Unknowns!.Names))
    {
        _definition = definition;
        _unknowns = definition.Unknowns;
        if (definition.Sensor.R.Evd(Symmetricity.Symmetric).EigenValues.Any(value => value.Real < 1e-100))
        {
            throw new ModelException(
                "sensor.R",
                "leaves a channel, or a sum of channels, without noise, and joint weighs residuals by it. Give each channel some noise of its own."
            );
        }

        _neededDelay = FindDelay();
        int delay = definition.Settings.Delay ?? _neededDelay ?? 0;
        if (Info.StateCount + (delay * DisturbanceCount) > MostUnknowns)
        {
            throw new ModelException(
                "estimator.delay",
                $"makes each step solve for more than {MostUnknowns} numbers. Shorten it."
            );
        }

        _system = JointSystemBuilder.Build(definition, delay);
        RequireEstimable();
        _deviations = new(() => (DeviationsAfter(_system, LongRun / 2), DeviationsAfter(_system, LongRun)));
    }

    public override IEnumerable<string> Warnings
    {
        get
        {
            if (_system.Delay < _neededDelay)
            {
                yield return $"The sensor has not yet seen all of a disturbance after a delay of {_system.Delay}, so its estimate leans on the prior. Set estimator.delay = {_neededDelay} or more.";
            }

            (double[] early, double[] late) = _deviations.Value;
            if (Names(i => double.IsNaN(late[i])) is { Length: > 0 } empty)
            {
                yield return $"The newest disturbances are still unseen and have no prior, so the present {empty} cannot be estimated and will be empty. Give plant.d_variance to have them.";
            }

            if (Names(i => late[i] > 1.2 * early[i]) is { Length: > 0 } growing)
            {
                yield return $"The error of {growing} keeps growing, since some pattern of disturbances barely shows in the readings. Give plant.d_variance, or measure another state.";
            }
        }
    }

    private int StateCount => _definition.Plant.StateCount;

    private int DisturbanceCount => _unknowns.E.ColumnCount;

    public override ModelDefinition Complete(ModelDefinition definition) =>
        definition with
        {
            Settings = definition.Settings with { Delay = _system.Delay },
        };

    public override bool NamesFaults => true;

    public override Runner Start(ModelDefinition definition) =>
        new JointRunner(definition, _system, (JointEstimator)Create());

    public override Estimator Create() => new JointEstimator(_system);

    public override void Describe(DesignReport report)
    {
        report.Add("estimable", "Estimable without a prior", _neededDelay is null ? "no" : "yes");
        if (_neededDelay is { } needed)
        {
            report.Add("delay_needed", "Delay needed (samples)", needed);
        }

        report.Add("delay", "Delay (samples)", _system.Delay);
        report.Add("window", "Fault window (readings)", _system.Window);
        report.Add("false_alarm", "False alarms a sample", _definition.Settings.FalseAlarm);
        report.Add("fault_threshold", "Fault threshold", _system.FaultThreshold);
        report.Add("deviation", $"Deviation after {LongRun} samples", CreateVector.Dense(_deviations.Value.Late));
        DescribeMatrices(report, _definition, "over one period");
        foreach (
            (string key, Matrix<double> matrix) in new[] { ("E", _unknowns.E), ("Psi", _unknowns.Psi) }.Where(pair =>
                pair.Item2.ColumnCount > 0
            )
        )
        {
            report.Add(key, $"{key}, over one period", matrix);
        }
    }

    public override void EmitClass(CodeWriter code, string className)
    {
        JointSystem system = _system;
        ConstructorClass.Write(code, className, Info, "Joint.JointEstimator", ["CreateSystem()"], members: () =>
            code.Block(
                $"private static Joint.JointSystem CreateSystem() => new Joint.JointSystem({Literal(Info)}, {system.DisturbanceCount}, {system.ParameterCount})",
                () =>
                {
                    foreach (var property in typeof(JointSystem).GetProperties())
                    {
                        object value = property.GetValue(system)!;
                        code.Line(
                            $"{property.Name} = {value switch { double[] values => Literal(values), double number => Literal(number), _ => value }},"
                        );
                    }
                },
                "};"
            )
        );
    }

    private static double[] DeviationsAfter(JointSystem system, int samples)
    {
        JointSystem ungated = system.Copy();
        ungated.Gate = 0;
        var estimator = new JointEstimator(ungated);
        var readings = new double[system.Info.ChannelCount];
        for (int k = 0; k < samples; k++)
        {
            estimator.Update(readings, null);
        }

        return [.. Enumerable.Range(0, system.Info.StateCount).Select(estimator.Deviation)];
    }

    private string Names(Func<int, bool> test) =>
        string.Join(", ", Enumerable.Range(0, Info.StateCount).Where(test).Select(Info.Name));

    /// <summary>
    /// The disturbances and parameters that are still unknown when any that can be found would have been.
    /// </summary>
    private string Undetermined(JointSystem system)
    {
        double[] deviations = DeviationsAfter(system, (2 * Info.StateCount) + system.Delay + 4);
        return Names(i => i >= StateCount && double.IsNaN(deviations[i]));
    }

    /// <summary>
    /// The least delay at which the readings alone determine every unknown. If any does, one below the
    /// number of states does.
    /// </summary>
    private int? FindDelay()
    {
        ModelDefinition bare = _definition with
        {
            Unknowns = _unknowns with
            {
                Variances = new double?[_unknowns.Variances.Length],
                Correlations = new double[DisturbanceCount],
            },
        };
        return Enumerable
            .Range(0, DisturbanceCount > _definition.Sensor.ChannelCount ? 0 : StateCount)
            .Cast<int?>()
            .FirstOrDefault(delay => Undetermined(JointSystemBuilder.Build(bare, delay!.Value)).Length == 0);
    }

    private void RequireEstimable()
    {
        if (Undetermined(_system) is not { Length: > 0 } names)
        {
            return;
        }

        throw _neededDelay > _system.Delay
            ? new ModelException(
                "estimator.delay",
                $"is {_system.Delay}, but the sensor has not seen {names} by then. Set delay = {_neededDelay}, or remove the key."
            )
            : new ModelException(
                names.Contains('d') ? "plant.E" : "plant.Psi",
                $"is not estimable: at no delay can the readings tell {names} from zero or from the other unknowns. Measure more states, drop an unknown, or give a prior with plant.d_variance or plant.p_variance."
            );
    }

    private sealed class JointRunner(ModelDefinition definition, JointSystem system, JointEstimator joint)
        : Runner(definition, joint)
    {
        public override Smoothing.Smoother CreateSmoother() => new JointSmoother(system, joint);
    }
}
