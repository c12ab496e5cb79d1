using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Estimating.Linear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Design.Models.Text;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Design;

/// <summary>A checked model with its gains worked out, from which any number of estimators can be made.</summary>
public sealed class Model
{
    private const int LargestFile = 1 << 20;

    /// <exception cref="ModelException">The estimator cannot use this definition.</exception>
    internal Model(ModelDefinition definition)
    {
        Design = Estimators.Of(definition.Settings.Kind).Design(definition);
        Definition = Design.Complete(definition);
    }

    /// <summary>The model's names, sizes, period and fingerprint.</summary>
    public ModelInfo Info => Design.Info;

    /// <summary>The names of the ready models, for <see cref="Example"/>.</summary>
    public static IReadOnlyList<string> ExampleNames => [.. ExampleModels.Names];

    /// <summary>The model file.</summary>
    public string Text { get; private init; } = "";

    /// <summary>Which estimator it makes.</summary>
    public EstimatorKind EstimatorKind => Definition.Settings.Kind;

    /// <summary>How it takes the target to move.</summary>
    public PlantKind PlantKind => Definition.Plant.Kind;

    /// <summary>The unit of the readings, if it states one.</summary>
    public string? Unit => Definition.Sensor.Unit;

    /// <summary>What it says of each reading in a sample.</summary>
    public IReadOnlyList<ModelChannel> Channels =>
        field ??= [.. Enumerable.Range(0, Info.ChannelCount).Select(channel => new ModelChannel(this, channel))];

    /// <summary>What is doubtful about it, in sentences.</summary>
    public IReadOnlyList<string> Warnings => [.. Design.Warnings];

    /// <summary>The anchors of a model of ranges, in the order of its channels. Other models have none.</summary>
    public IReadOnlyList<Anchor> Anchors => Definition.Layout?.Anchors ?? [];

    internal ModelDefinition Definition { get; }

    internal EstimatorDesign Design { get; }

    /// <summary>Reads a model file.</summary>
    /// <exception cref="InputException">The file cannot be read, or the model in it is wrong.</exception>
    public static Model Load(string path)
    {
        var text = new char[LargestFile];
        int length;
        try
        {
            using var reader = new StreamReader(path);
            length = reader.ReadBlock(text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason =
                Directory.Exists(path) ? "it is a folder"
                : File.Exists(path) ? error.Message.TrimEnd('.')
                : "there is no such file";
            throw new InputException($"Cannot read the model {path}: {reason}.");
        }

        return length < LargestFile
            ? Parse(new string(text, 0, length), path)
            : throw new InputException($"{path} is over 1 MB, so it is not a model file.");
    }

    /// <summary>Reads a model from the text of a model file.</summary>
    /// <exception cref="InputException">The model is wrong.</exception>
    public static Model Parse(string toml) => Parse(toml, "model");

    /// <summary>A ready model, such as "hand" or "vl53l0x".</summary>
    /// <exception cref="InputException">There is none of that name.</exception>
    public static Model Example(string name) => Parse(ExampleText(name), name);

    /// <summary>The file of a ready model, to edit.</summary>
    /// <exception cref="InputException">There is none of that name.</exception>
    public static string ExampleText(string name) =>
        ExampleModels.Find(name ?? throw new ArgumentNullException(nameof(name)))
        ?? throw new InputException(
            $"There is no example \"{name}\". Did you mean {Spelling.Nearest(name, ExampleModels.Names)}? See: edge-estimator examples"
        );

    /// <summary>Finds the model of one sensor's readings, of which it uses the first 200,000.</summary>
    /// <param name="readings">NaN where there is none.</param>
    /// <param name="period">The time between them.</param>
    /// <param name="options">What is asked for.</param>
    /// <exception cref="InputException">They are too few, or never change.</exception>
    public static FitResult Fit(IEnumerable<double> readings, TimeSpan period, FitOptions? options = null) =>
        FitSamples(readings.Select(reading => new[] { reading }), [Measure.Position], period, options);

    /// <summary>Fits a model to several sensors of one quantity, which it joins.</summary>
    /// <param name="samples">One period apart. Each has a reading of every sensor, or NaN.</param>
    /// <param name="measures">What each reading is: the positions first, and then a rate, an acceleration or both.</param>
    /// <param name="period">The time between two samples.</param>
    /// <param name="options">What is known beforehand.</param>
    /// <exception cref="InputException">No model can be fitted.</exception>
    public static FitResult FitSamples(
        IEnumerable<double[]> samples,
        IReadOnlyList<Measure> measures,
        TimeSpan period,
        FitOptions? options = null
    ) => FitResult.Of(samples, measures, period, options ?? new FitOptions());

    /// <summary>
    /// Finds the model of a log, from its first 200,000 rows. If it is open with a column of true values, the sensor's
    /// errors are learnt from those.
    /// </summary>
    /// <exception cref="InputException">No model can be fitted.</exception>
    public static FitResult FitLog(LogReader log, FitOptions? options = null) =>
        FitResult.Of(log, options ?? new FitOptions());

    /// <summary>Writes the model file, in place of any file of that name.</summary>
    public void Save(string path) => File.WriteAllText(path, Text);

    /// <summary>Opens a log, with this model's channels and period as a guide to its columns and times.</summary>
    /// <exception cref="InputException">The log cannot be read, or does not suit the model.</exception>
    public LogReader OpenLog(string path, LogOptions? options = null) =>
        LogReader.Open(path, LogMatch.OptionsFor(this, options ?? new LogOptions()));

    /// <summary>Its gains, expected error and memory, as the design command prints them.</summary>
    public string Describe() => DesignReport.Of(this).ToText();

    /// <summary>The same as JSON.</summary>
    public string DescribeAsJson() => DesignReport.Of(this).ToJson();

    /// <summary>Makes an estimator that has seen no sample yet.</summary>
    public Estimator CreateEstimator() => Design.Create();

    /// <summary>
    /// Makes a filter whose matrices may change between samples. It works its gains out at every step.
    /// </summary>
    /// <exception cref="InputException">The estimator is not robust, kalman or scoo, or it fills gaps.</exception>
    public VaryingFilter CreateVaryingFilter() =>
        (Design as LinearDesign)?.CreateVarying()
        ?? throw new InputException(
            "Matrices can change for robust, kalman and scoo with gaps = \"coast\". The joint estimator has setters of its own."
        );

    /// <summary>The same file, with what it left open filled in.</summary>
    internal Model With(ModelDefinition completed) => new(completed) { Text = Text };

    internal Runner Start() => Design.Start(Definition);

    internal static Model Parse(string toml, string source)
    {
        var document = new ModelDocument(toml, source);
        try
        {
            return new Model(ModelReader.Read(document)) { Text = toml };
        }
        catch (ModelException error)
        {
            throw document.Error(error.Key, error.Problem);
        }
    }
}
