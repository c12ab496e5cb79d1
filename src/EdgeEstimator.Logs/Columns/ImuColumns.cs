using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Columns;

/// <summary>The six columns of an IMU: whether they are given rightly, and which they seem to be by their names.</summary>
internal static partial class ImuColumns
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <exception cref="InputException">Only some are given, or other readings are too.</exception>
    public static bool AreGiven(LogOptions options)
    {
        (int accelerometer, int gyro) = (options.Accelerometer.Count, options.Gyro.Count);
        if (accelerometer + gyro > 0 && (accelerometer, gyro) != (3, 3))
        {
            throw new InputException(
                "An IMU takes three columns of each kind, as in --accelerometer ax,ay,az --gyro gx,gy,gz. For one angle and its rate, use --value and --rate."
            );
        }

        return gyro > 0 && options.Values.Count + options.Aids.Count > 6
            ? throw new InputException(
                "--accelerometer and --gyro do not go with --value, --rate or --acceleration. Leave those out."
            )
            : gyro > 0;
    }

    /// <summary>The accelerometer's and then the gyro's; null unless each of the six has just one such name.</summary>
    public static Column[]? Guess(Column[] all)
    {
        Column[][] found =
        [
            .. from kind in (Regex[])[AccelerometerName(), GyroName()]
            from axis in "xyz"
            select all.Where(column =>
                    column.IsNumeric
                    && kind.Match(column.Name) is { Success: true } name
                    && char.ToLowerInvariant(name.Groups["axis"].Value[0]) == axis
                )
                .ToArray(),
        ];
        return found.All(columns => columns.Length == 1) ? [.. found.Select(columns => columns[0])] : null;
    }

    /// <summary>What to write after an option to get these columns. Commas part the names, so none may hold one.</summary>
    public static string WordFor(Column[] axes, ColumnFinder finder)
    {
        string Word(Column column)
        {
            string withoutUnit = column.Name.Split(" (")[0];
            string[] words = finder.Find(withoutUnit).SequenceEqual([column])
                ? [withoutUnit, finder.WordFor(column)]
                : [finder.WordFor(column)];
            return words.FirstOrDefault(word => !word.Contains(','), $"{column.Index + 1}");
        }

        return string.Join(',', axes.Select(Word));
    }

    [GeneratedRegex(
        @"(?<![a-z])(?:(?:a|ac|acc[a-z]*?)[ _.-]?(?<axis>[xyz])(?![a-z])|(?<axis>[xyz])[ _.-]?acc)",
        AnyCase
    )]
    private static partial Regex AccelerometerName();

    [GeneratedRegex(
        @"(?<![a-z])(?:(?:g|w|gy|gyr[a-z]*?|angular[ _]?velocity|rotation[ _]?rate)[ _.-]?(?<axis>[xyz])(?![a-z])|(?<axis>[xyz])[ _.-]?gyr)",
        AnyCase
    )]
    private static partial Regex GyroName();
}
