using System.Collections;
using System.Globalization;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Models.Files;

namespace EdgeEstimator.Design;

/// <summary>
/// Describes a model in code. Sizes are in <see cref="Unit"/> and seconds, and whatever is left out has the
/// model file's default.
/// </summary>
/// <param name="period">The time between samples.</param>
public sealed class ModelBuilder(TimeSpan period)
{
    private readonly Dictionary<string, object?> _others = [];

    /// <summary>The estimator. The default is adaptive, or robust if a <see cref="Plant"/> is given.</summary>
    public EstimatorKind? Estimator { get; set; }

    /// <summary>How the target moves. The adaptive estimator needs none.</summary>
    public PlantKind? Plant { get; set; }

    /// <summary>How briskly it moves: for constant velocity, how much the velocity changes in a second.</summary>
    public double? PlantNoise { get; set; }

    /// <summary>The unit of the readings, such as "mm" or "deg".</summary>
    public string? Unit { get; set; }

    /// <summary>
    /// The standard deviation of a good reading. The adaptive estimator learns it if it is not given.
    /// </summary>
    public double? SensorNoise { get; set; }

    /// <summary>The readings that the sensor can give. Others are missing. An end may be infinite.</summary>
    public (double Least, double Most)? Range { get; set; }

    /// <summary>The values by which the sensor says that it has no reading.</summary>
    public IReadOnlyList<double>? FailureCodes { get; set; }

    /// <summary>The span after which readings start again, such as 360 for degrees.</summary>
    public double? Wrap { get; set; }

    /// <summary>
    /// Any other key of the model file, such as "estimator.gate" or "plant.A". It takes a number, a text, a
    /// flag, or arrays of those.
    /// </summary>
    public object? this[string key]
    {
        get => _others.GetValueOrDefault(key);
        set =>
            _others[key] = ModelKeys.All.Contains(key)
                ? value
                : throw new InputException($"A model has no key {key}. Did you mean {ModelKeys.Nearest(key)}?");
    }

    /// <summary>Checks the model and works out its gains.</summary>
    /// <exception cref="InputException">The model is wrong. The message names the key of the model file.</exception>
    public Model Build()
    {
        string[] given = [.. _others.Where(entry => entry.Value is not null).Select(entry => entry.Key)];
        bool fuses = given.Any(key =>
            key == "sensor.delay" || ModelKeys.FusedSections.Skip(1).Contains(key.Split('.')[0])
        );
        bool statesPlant = Plant is not null || given.Contains("plant.kind");
        var keys = new OrderedDictionary<string, object?>
        {
            ["period"] = string.Create(CultureInfo.InvariantCulture, $"{period.TotalMilliseconds} ms"),
            ["plant.kind"] = Plant?.Word(),
            ["plant.noise"] = PlantNoise,
            ["sensor.unit"] = Unit,
            ["sensor.noise"] = SensorNoise,
            ["sensor.range"] = Range is var (least, most) ? new[] { least, most } : null,
            ["sensor.failure_codes"] = FailureCodes,
            ["sensor.wrap"] = Wrap,
            ["estimator.kind"] = (Estimator ?? (statesPlant || fuses ? null : EstimatorKind.Adaptive))?.Word(),
        };
        foreach ((string key, object? value) in _others)
        {
            keys[key] = value;
        }

        return Model.Parse(
            string.Concat(
                keys.Where(entry => entry.Value is not null)
                    .Select(entry => $"{entry.Key} = {Spell(entry.Key, entry.Value)}\n")
            )
        );
    }

    private static string Spell(string key, object? value) =>
        value switch
        {
            string text => ModelText.Quoted(text),
            bool flag => flag ? "true" : "false",
            TimeSpan time => ModelText.Quoted(
                string.Create(CultureInfo.InvariantCulture, $"{time.TotalMilliseconds} ms")
            ),
            double[,] matrix => Spell(
                key,
                Enumerable
                    .Range(0, matrix.GetLength(0))
                    .Select(i => Enumerable.Range(0, matrix.GetLength(1)).Select(j => matrix[i, j]))
            ),
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(item => Spell(key, item)))}]",
            double.PositiveInfinity or double.NegativeInfinity when key == "sensor.range" => (double)value > 0
                ? "inf"
                : "-inf",
            IConvertible plain
            and not (Enum or char or DateTime) when plain.ToDouble(null) is var number && double.IsFinite(number) =>
                number.ToString(CultureInfo.InvariantCulture),
            _ => throw new InputException($"{key} must hold finite numbers, flags, or texts such as \"3 mm\"."),
        };
}
