using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Logs;
using EdgeEstimator.Tilt;

namespace EdgeEstimator.Design.Estimating.Tilt;

/// <summary>Designs <c>tilt</c>, which has nothing to work out but what its readings mean.</summary>
internal sealed class TiltDesign : EstimatorDesign
{
    /// <summary>With fewer samples a second than this, a hand's turns are lost between them.</summary>
    private const double LeastRate = 10;

    private readonly ModelDefinition _definition;
    private readonly TiltSettings _settings;

    public TiltDesign(ModelDefinition definition)
        : base(definition.Describe())
    {
        _definition = definition;
        _settings = definition.Imu!.ToSettings(definition.Sensor.DetectsStuck);
        try
        {
            _settings.Check();
        }
        catch (ArgumentException error)
        {
            throw new ModelException("estimator.kind", $"is tilt, which cannot take these numbers. {error.Message}");
        }
    }

    public static EstimatorEntry Entry =>
        new(definition => new TiltDesign(definition))
        {
            Keys =
            [
                "accelerometer.unit",
                "accelerometer.counts",
                "accelerometer.level_error",
                "gyro.unit",
                "gyro.counts",
                "gyro.axes",
            ],
            Read = TiltReader.Read,
            UsualPlant = PlantKind.Nonlinear,
        };

    public override IEnumerable<string> Warnings =>
        _definition.Period * LeastRate > 1.01
            ? [$"With fewer than {LeastRate} samples a second, the gyro can follow only slow turns."]
            : [];

    public override TiltEstimator Create() => new(Info, _settings);

    public override Runner Start(ModelDefinition definition) => new TiltRunner(definition, Create());

    public override LogOptions Match(LogOptions options) =>
        options.Truths.Count > 0
            ? throw new InputException(
                "--truth is for a sensor that reads a state, and an IMU reads none. Leave it out."
            )
        : options is { Gyro: [], Accelerometer: [] } ? base.Match(options)
        : options;

    /// <summary>A chip gives metres a second squared and degrees a second.</summary>
    public override Feed FeedOf(int channel)
    {
        Wiring wiring = _definition.Sensor.Wiring with
        {
            Scale = channel < 3 ? _settings.Gravity / Imu.G : 1 / _settings.GyroScale,
        };
        Sensor sensor = _definition.Sensor with { Wiring = wiring };
        return channel < 3 ? new("accelerometer", Measure.Acceleration, sensor) : new("gyro", Measure.Rate, sensor);
    }

    public override void Describe(DesignReport report)
    {
        (int x, int y, int z) = _definition.Imu!.Axes;
        report.Add("gains", "Gains", "online");
        report.Add("channels", "Channels, in order", ["ax", "ay", "az", "gx", "gy", "gz"]);
        report.Add("gravity", "Accelerometer's reading for 1 g", _settings.Gravity);
        report.Add("gyro_scale", "Gyro's scale (deg/s)", _settings.GyroScale);
        report.Add("gyro_axes", "Gyro's readings about X, Y, Z", [.. new[] { x, y, z }.Select(Imu.AxisName)]);
        report.Add("level_error", "Least deviation (deg)", _settings.LevelError);
    }

    /// <summary>The names are given in full, since a user's own class may be called Tilt.</summary>
    public override void EmitClass(CodeWriter code, string className) =>
        ConstructorClass.Write(
            code,
            className,
            Info,
            "global::EdgeEstimator.Tilt.TiltEstimator",
            [CodeWriter.Literal(Info), Initialiser.Of(_settings).Insert("new ".Length, "global::EdgeEstimator.")],
            members: () => ConstructorClass.WriteStates(code, Info)
        );
}
