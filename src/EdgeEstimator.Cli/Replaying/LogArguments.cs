using System.CommandLine;
using EdgeEstimator.Design;
using EdgeEstimator.Logs;
using static EdgeEstimator.Cli.CommandBuilding;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>The argument and options with which a command reads a log.</summary>
internal sealed class LogArguments
{
    private readonly Argument<string> _path = new("LOG")
    {
        Description = "A CSV file or a serial capture; - for standard input.",
    };
    private readonly Option<string> _time = Text(
        "--time",
        "COL",
        "The column of times, by name or number; none if there is no such column."
    );
    private readonly Option<string[]> _values = Columns(
        "--value",
        "The column of readings; once for each, to join several sensors of one quantity."
    );
    private readonly Option<string> _rate = Text(
        "--rate",
        "COL",
        "The column of a gyro or a wheel's speed, which aids the estimate."
    );
    private readonly Option<string> _acceleration = Text(
        "--acceleration",
        "COL",
        "The column of an accelerometer, which aids the estimate. It may still hold gravity."
    );
    private readonly Option<string> _accelerometer = Text(
        "--accelerometer",
        "X,Y,Z",
        "The three columns of an IMU's accelerometer, for roll and pitch."
    );
    private readonly Option<string> _gyro = Text("--gyro", "X,Y,Z", "The three columns of its gyro.");
    private readonly Option<string> _position = Text(
        "--position",
        "X,Y[,Z]",
        "The columns of a place, such as x,y or latitude,longitude."
    );
    private readonly Option<string> _anchors = Text(
        "--anchors",
        "FILE",
        "A table of each anchor's name, x, y and perhaps z, for a log of ranges to them."
    );
    private readonly Option<string> _timeUnit = Text(
        "--time-unit",
        "UNIT",
        "The unit of the times: ns, us, ms, s, min, h or d."
    );
    private readonly Option<string> _period = Text("--period", "TIME", "The time between rows, as in 20ms or 50Hz.");
    private readonly Option<DecimalMark?> _decimal = Choice<DecimalMark>(
        "--decimal",
        "The decimal mark, where the log leaves it in doubt."
    );

    private readonly Option<string> _sheet = Text("--sheet", "NAME", "The sheet of a workbook, by name or number.");

    public LogArguments(Command command)
    {
        command.Add(_path);
        Array.ForEach<Option>(
            [
                _time,
                _values,
                _rate,
                _acceleration,
                _accelerometer,
                _gyro,
                _position,
                _anchors,
                _timeUnit,
                _period,
                _decimal,
                _sheet,
            ],
            command.Add
        );
    }

    public static Option<string[]> Columns(string name, string description) =>
        new(name) { HelpName = "COL", Description = description };

    public static Option<string> Still() =>
        Text("--still", "REST.log", "A log of the same sensor at rest, from which the fit learns its errors.");

    public string PathOf(ParseResult parsed) => parsed.GetRequiredValue(_path);

    public LogOptions OptionsOf(ParseResult parsed) =>
        new()
        {
            Time = parsed.GetValue(_time),
            Values = parsed.GetValue(_values) ?? [],
            Rate = parsed.GetValue(_rate),
            Acceleration = parsed.GetValue(_acceleration),
            Accelerometer = parsed.GetValue(_accelerometer)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Gyro = parsed.GetValue(_gyro)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Position = parsed.GetValue(_position)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Anchors = parsed.GetValue(_anchors) is { } anchors ? Anchor.Load(anchors) : [],
            Sheet = parsed.GetValue(_sheet),
            DecimalMark = parsed.GetValue(_decimal),
            TimeUnit = parsed.GetValue(_timeUnit),
            Period =
                parsed.GetValue(_period) is not { } text ? null
                : Durations.ToSeconds(text) is >= 1e-6 and <= 1e9 and double seconds ? seconds
                : throw new InputException(
                    $"--period cannot be \"{text}\". Give a time of at least a microsecond with its unit, as in 20ms, or a rate, as in 50Hz."
                ),
        };
}
