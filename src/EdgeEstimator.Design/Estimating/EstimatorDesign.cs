using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Design.Estimating;

/// <summary>
/// The host's side of one kind of estimator: it checks a model, does the heavy maths once, and hands out the result.
/// </summary>
internal abstract class EstimatorDesign(ModelInfo info)
{
    protected static readonly int[] OutageLengths = [0, 1, 2, 5, 10, 20, 50, 100];

    public ModelInfo Info => info;

    /// <summary>What the user should know about this choice of model and estimator.</summary>
    public virtual IEnumerable<string> Warnings => [];

    /// <summary>Whether the estimator tells which of its states cause a fault.</summary>
    public virtual bool NamesFaults => false;

    /// <summary>Fills in any setting that the file left to the design and that others need to know.</summary>
    public virtual ModelDefinition Complete(ModelDefinition definition) => definition;

    public abstract Estimator Create();

    /// <summary>Makes an estimator as the host runs it.</summary>
    public virtual Runner Start(ModelDefinition definition) => new(definition, Create());

    /// <summary>What a channel measures, if it is not simply a reading of [sensor].</summary>
    public virtual Feed? FeedOf(int channel) => null;

    /// <summary>Fills in the columns that the model knows by name, and refuses options that are for other kinds.</summary>
    public virtual LogOptions Match(LogOptions options) =>
        options.Gyro.Count + options.Accelerometer.Count > 0
            ? throw new InputException(
                "The model has no use for --accelerometer and --gyro. Leave out --model, or give --model imu."
            )
        : options.Position.Count + options.Anchors.Count > 0
            ? throw new InputException(
                "The model has no use for --position or --anchors. Leave out --model to fit one that has."
            )
        : options;

    /// <summary>Adds what <c>design</c> prints for this kind.</summary>
    public abstract void Describe(DesignReport report);

    /// <summary>
    /// Writes one public class, derived from <see cref="Estimator"/> and with a constructor that takes nothing.
    /// </summary>
    public abstract void EmitClass(CodeWriter code, string className);

    /// <summary>Adds a table of the deviations after so many missed samples.</summary>
    protected static void DescribeOutage(
        DesignReport report,
        ModelDefinition definition,
        Func<int, double[]> deviations
    ) =>
        report.Add(
            "outage",
            "Error after an outage",
            ["samples", "seconds", .. definition.Plant.StateNames.Select(Telemetry.Words.Deviation)],
            [.. OutageLengths.Select(missed => (double[])[missed, missed * definition.Period, .. deviations(missed)])]
        );

    /// <summary>Adds A, Q, C and R, and says in what sense they are the model's.</summary>
    protected static void DescribeMatrices(DesignReport report, ModelDefinition definition, string sense)
    {
        report.Add("A", $"A, {sense}", definition.Plant.Step.A);
        report.Add("Q", "Q", definition.Plant.Step.Q);
        report.Add("C", "C", definition.Sensor.C);
        report.Add("R", "R", definition.Sensor.R);
    }
}
