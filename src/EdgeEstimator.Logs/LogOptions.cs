using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs;

/// <summary>What the user and the model say about a log. A column is given by its name or its number; whatever is left out is worked out.</summary>
internal sealed record LogOptions
{
    /// <summary>Given as the time column, this says that there is none.</summary>
    public const string NoTime = "none";

    public string? Time { get; init; }

    public IReadOnlyList<string> Values { get; init; } = [];

    /// <summary>A rate and an acceleration, which are read as further channels after the values.</summary>
    public string? Rate { get; init; }

    public string? Acceleration { get; init; }

    public IReadOnlyList<(string Option, string Column)> Aids =>
        [.. new[] { ("--rate", Rate), ("--acceleration", Acceleration) }.Where(aid => aid.Item2 is not null).Select(aid => (aid.Item1, aid.Item2!))];

    public IReadOnlyList<string> Inputs { get; init; } = [];

    public IReadOnlyList<string> Truths { get; init; } = [];

    /// <summary>How many value columns to find if none is given.</summary>
    public int Channels { get; init; } = 1;

    /// <summary>The seconds between rows, as the user gives them. They hold against stamps that say otherwise, unless the time column is named too.</summary>
    public double? Period { get; init; }

    /// <summary>The model's period. It spaces rows that have no time, and hints at the unit of those that have.</summary>
    public double? ModelPeriod { get; init; }

    public string? TimeUnit { get; init; }

    public DecimalMark? Decimal { get; init; }

    /// <summary>Every column that is given.</summary>
    public IEnumerable<string> Named => Values.Concat(Aids.Select(aid => aid.Column)).Concat(Inputs).Concat(Truths).Concat(Time is null or NoTime ? [] : [Time]);
}
