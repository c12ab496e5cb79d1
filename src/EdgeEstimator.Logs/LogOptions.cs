using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs;

/// <summary>
/// What you can say about a log. A column is given by its name or its number from 1, and whatever is left out is worked
/// out. Errors name these as the tool's options: --value is <see cref="Values"/>.
/// </summary>
public sealed record LogOptions
{
    /// <summary>Given as the time column, this says that there is none.</summary>
    public const string NoTime = "none";

    /// <summary>The column of times.</summary>
    public string? Time { get; init; }

    /// <summary>The columns of readings, or the names of series.</summary>
    public IReadOnlyList<string> Values { get; init; } = [];

    /// <summary>The column of a gyro or a wheel, which is read as a further channel after the values.</summary>
    public string? Rate { get; init; }

    /// <summary>The column of an accelerometer, which is read as the last channel.</summary>
    public string? Acceleration { get; init; }

    /// <summary>The X, Y and Z columns of an IMU's accelerometer, which are read in place of any values.</summary>
    public IReadOnlyList<string> Accelerometer { get; init; } = [];

    /// <summary>The X, Y and Z columns of its gyro, which are read after those.</summary>
    public IReadOnlyList<string> Gyro { get; init; } = [];

    /// <summary>The two or three columns of a place, which are read in place of any values.</summary>
    public IReadOnlyList<string> Position { get; init; } = [];

    /// <summary>The anchors whose ranges are read in place of any values.</summary>
    public IReadOnlyList<Anchor> Anchors { get; init; } = [];

    /// <summary>The columns of known inputs.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>The columns of true values.</summary>
    public IReadOnlyList<string> Truths { get; init; } = [];

    /// <summary>How many columns of readings to find if none is given.</summary>
    public int Channels { get; init; } = 1;

    /// <summary>
    /// The seconds between rows. They hold against stamps that say otherwise, unless <see cref="Time"/> is given too.
    /// </summary>
    public double? Period
    {
        get;
        init => field = Checked(value);
    }

    /// <summary>
    /// The seconds that a model expects between rows. They space rows that have no time, and hint at the
    /// unit of those that have.
    /// </summary>
    public double? ModelPeriod
    {
        get;
        init => field = Checked(value);
    }

    /// <summary>The unit of the times: ns, us, ms, s, min, h or d.</summary>
    public string? TimeUnit
    {
        get;
        init =>
            field =
                value is null || Units.PerSecond(Units.Find(value)) is not null
                    ? Units.Find(value)
                    : throw new InputException(
                        $"--time-unit cannot be \"{value}\". Choose from ns, us, ms, s, min, h, d."
                    );
    }

    /// <summary>The sheet of a workbook, by its name or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The decimal mark, where the log leaves it in doubt.</summary>
    public DecimalMark? DecimalMark { get; init; }

    internal IReadOnlyList<(string Option, string Column)> Aids =>
        [
            .. new[] { ("--rate", Rate), ("--acceleration", Acceleration) }
                .Where(aid => aid.Item2 is not null)
                .Select(aid => (aid.Item1, aid.Item2!)),
            .. Accelerometer.Select(column => ("--accelerometer", column)),
            .. Gyro.Select(column => ("--gyro", column)),
        ];

    internal IEnumerable<string> Places => Position.Concat(Anchors.Select(anchor => anchor.Name));

    /// <summary>The true coordinates of a place may stand in one word, as the readings' do.</summary>
    internal IEnumerable<string> TrueColumns =>
        Places.Any() ? Truths.SelectMany(word => word.Split(',', StringSplitOptions.TrimEntries)) : Truths;

    /// <summary>Every column that is given.</summary>
    internal IEnumerable<string> Named =>
        Values
            .Concat(Aids.Select(aid => aid.Column))
            .Concat(Places)
            .Concat(Inputs)
            .Concat(TrueColumns)
            .Concat(Time is null or NoTime ? [] : [Time]);

    private static double? Checked(double? seconds) =>
        seconds is null or (> 0 and < double.PositiveInfinity)
            ? seconds
            : throw new InputException("A period must be a number of seconds above zero.");
}
