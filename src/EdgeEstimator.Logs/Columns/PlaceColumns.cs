using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>The columns of a place's coordinates, or of its ranges to anchors.</summary>
internal static class PlaceColumns
{
    /// <summary>Words that may stand beside a coordinate's own, and leave it that coordinate.</summary>
    private static readonly HashSet<string> Harmless =
    [
        .. "gps gnss pos position pose location loc fix coord coords coordinate field data value raw degrees decimal dd wgs".Split(
            ' '
        ),
    ];

    /// <summary>The coordinate that a name ends in, if any. So "lat_sd" and "long_range" are none.</summary>
    public static string? AxisOf(string name) =>
        TellingWords(name).LastOrDefault() switch
        {
            "lat" or "latitude" => "latitude",
            "lon" or "lng" or "long" or "longitude" => "longitude",
            "alt" or "altitude" or "elevation" => "altitude",
            "x" or "east" or "easting" => "x",
            "y" or "north" or "northing" => "y",
            "z" => "z",
            _ => null,
        };

    /// <exception cref="InputException">They are given wrongly, or other readings are too.</exception>
    public static bool AreGiven(LogOptions options)
    {
        int places = options.Position.Count + options.Anchors.Count;
        string? problem =
            options.Position.Count is 1 or > 3
                ? "--position takes two or three columns, as in --position x,y. For one, use --value."
            : places > 0
            && options.Values.Count + options.Aids.Count + (options.Position.Count * options.Anchors.Count) > 0
                ? "--position and --anchors each say what all the readings are. Leave out the other options that name readings."
            : null;
        return problem is null ? places > 0 : throw new InputException(problem);
    }

    /// <summary>Latitude and longitude; null unless the log has both.</summary>
    public static Column[]? Guess(Column[] all) =>
        (Named(all, "latitude"), Named(all, "longitude")) is ({ } north, { } east) ? [north, east] : null;

    /// <param name="all">Every column.</param>
    /// <param name="options">What the user says.</param>
    /// <param name="finder">Tells whether a word means any column.</param>
    /// <param name="find">Gives the one column that an option's word means, or throws.</param>
    public static Column[] Find(
        Column[] all,
        LogOptions options,
        ColumnFinder finder,
        Func<string, string, Column> find
    )
    {
        // This tool's own lines number their readings, and give the coordinates' names to the estimates.
        Column[] own = [.. all.Where(column => TelemetryLine.IsReadingKey(column.Name))];
        if (
            own.Length == options.Places.Count()
            && options.Anchors.All(anchor => finder.Find(anchor.Name) is [] || anchor.Name.All(char.IsAsciiDigit))
            && options.Position.All(given =>
                AxisOf(given) == given && (finder.Find(given) is [] || finder.Find(given + "_sd") is not [])
            )
        )
        {
            return own;
        }

        Column[] coordinates =
        [
            .. options.Position.Select(given =>
                (finder.Find(given) is [] ? Named(all, given) : null) ?? find("--position", given)
            ),
        ];
        if (
            coordinates is [var first, var second, ..]
            && (AxisOf(first.Label), AxisOf(second.Label)) is ("longitude", "latitude")
        )
        {
            (coordinates[0], coordinates[1]) = (second, first);
        }

        // An anchor that is called 3 is not the third column, unless the columns have no names.
        bool IsHeard(Anchor anchor) =>
            finder
                .Find(anchor.Name)
                .Any(column =>
                    !anchor.Name.All(char.IsAsciiDigit)
                    || column is { Name: "", Series: null }
                    || (column.Series ?? column.Name).Contains(anchor.Name, StringComparison.Ordinal)
                );
        Column RangesOf(Anchor anchor) =>
            IsHeard(anchor) ? find("--anchors", anchor.Name)
            : options.Anchors.Count(IsHeard) >= 3
            && find("--anchors", options.Anchors.First(IsHeard).Name) is { Series: not null } other
                ? new Column(other.Index, anchor.Name, []) { Series = anchor.Name }
            : throw new InputException(
                $"The log has no ranges of the anchor \"{LogTally.Shorten(anchor.Name)}\". Name the anchors as its columns are: {ColumnFinder.List(all)}."
            );
        return [.. coordinates, .. options.Anchors.Select(RangesOf)];
    }

    /// <summary>A name with any other word in it may be an error's, a truth's or an acceleration's.</summary>
    private static Column? Named(Column[] all, string axis) =>
        all.FirstOrDefault(column =>
            column.IsNumeric && AxisOf(column.Label) == axis && TellingWords(column.Label).Count() == 1
        );

    private static IEnumerable<string> TellingWords(string name) =>
        Units
            .WordsOf(name.Replace("GPS", "GPS ", StringComparison.Ordinal))
            .Where(word => !Harmless.Contains(word) && Units.Find(word) is null);
}
