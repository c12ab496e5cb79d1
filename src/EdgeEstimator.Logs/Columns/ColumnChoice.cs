namespace EdgeEstimator.Logs.Columns;

/// <summary>Finds the columns that the user named, and chooses the others where only one choice is sensible.</summary>
internal sealed class ColumnChoice
{
    private readonly Column[] _all;
    private readonly ColumnFinder _finder;
    private readonly Doubts _doubts = new();
    private readonly LogOptions _options;
    private readonly string _source;
    private readonly bool _seenAll;
    private readonly bool _areNamed;

    /// <param name="all">Every column of every series.</param>
    /// <param name="isStamped">Whether the first column is a terminal's stamp.</param>
    /// <param name="seenAll">Whether the columns were judged from the whole log.</param>
    /// <param name="options">What the user says.</param>
    /// <param name="source">What messages call the log.</param>
    public ColumnChoice(Column[] all, bool isStamped, bool seenAll, LogOptions options, string source)
    {
        (_all, _finder, _options, _source, _seenAll) = (all, new ColumnFinder(all), options, source, seenAll);
        _areNamed = PlaceColumns.AreGiven(options) || ImuColumns.AreGiven(options) || options.Values.Count > 0;
        string? lead = (
            options
                .Values.Concat(options.Accelerometer)
                .Concat(options.Places)
                .SelectMany(_finder.Find)
                .FirstOrDefault()
            ?? all[0]
        ).Series;
        Lead = [.. all.Where(column => column.Series == lead)];
        Time = ChooseTime(isStamped);
        Fraction = Time is null ? null : TimeChoice.FractionOf(Time, Lead.Where(IsFree));
        Date = Time is null ? null : TimeChoice.DateOf(Time, Lead);
        if (lead is not null)
        {
            LabelSeries();
        }

        Inputs = [.. options.Inputs.Select(given => FindNumbers("--input", given))];
        Truths = [.. options.TrueColumns.Select(given => FindNumbers("--truth", given))];
        Column[] values =
            options.Values.Count > 0 ? [.. options.Values.Select(given => FindNumbers("--value", given))]
            : options.Places.Any() ? PlaceColumns.Find(all, options, _finder, FindNumbers)
            : _areNamed ? []
            : ChooseValues();
        Values = [.. values, .. options.Aids.Select(aid => FindNumbers(aid.Option, aid.Column))];
        if (Numbers.Append(Time).FirstOrDefault(column => column?.Ambiguous is not null) is { } unsure)
        {
            _doubts.Add(
                $"{source}: \"{unsure.Ambiguous}\" in {unsure.Title} may have decimals or grouped thousands. Say which with --decimal point or --decimal comma.",
                "--decimal",
                ["comma"]
            );
        }

        _doubts.ThrowIfAny();
    }

    /// <summary>The columns of the series that has the first channel; all of them in a log of one series.</summary>
    public Column[] Lead { get; }

    public Column? Time { get; }

    /// <summary>The fraction of a second, if the time has it in a column of its own.</summary>
    public (Column Column, double PerSecond)? Fraction { get; }

    /// <summary>The date, if the time has it in a column of its own.</summary>
    public Column? Date { get; }

    public Column[] Values { get; }

    /// <summary>Whether the values are a latitude and a longitude that nobody had to name.</summary>
    public bool IsTrack { get; private set; }

    public Column[] Inputs { get; }

    public Column[] Truths { get; }

    /// <summary>The values, the inputs and the truths, in this order.</summary>
    public IEnumerable<Column> Numbers => Values.Concat(Inputs).Concat(Truths);

    private static bool HoldsNumbers(Column column) =>
        column.IsNumeric || (!column.IsClock && column.Values.Length > 0);

    /// <summary>A word that names a series leaves open which of its columns is meant.</summary>
    private bool IsFree(Column column) =>
        !(_options with { Time = null })
            .Named.Select(_finder.Find)
            .Any(found => found.Contains(column) && found.Count(other => other.Series == column.Series) == 1);

    private bool IsPartOfTime(Column column) => column.Index == Time?.Index || column.Index == Fraction?.Column.Index;

    private Column? ChooseTime(bool isStamped)
    {
        if (_options.Time == LogOptions.NoTime && _all.All(column => column.Name != LogOptions.NoTime))
        {
            return null;
        }

        Column[] free = [.. Lead.Where(IsFree)];
        bool valuesAreTaken = _areNamed && (Lead[0].Series is null || free.Length < Lead.Length);
        Column[] candidates = _options.Time is { } given
            ? [FindTime(given)]
            : TimeChoice.Candidates(
                free,
                valuesAreTaken ? 0
                    : Lead[0].Series is null ? _options.Channels
                    : 1,
                isStamped
            );
        if (candidates.Length > 1)
        {
            _doubts.Add(
                $"{_source} has several columns that could be the time: {ColumnFinder.List(candidates)}. Choose one with --time.",
                "--time",
                [_finder.WordFor(candidates[0])]
            );
        }
        else if (
            candidates is [{ IsClock: false, Steps: var steps } time]
            && steps.Count(step => step < 0) > Math.Max(2, 0.4 * steps.Length)
        )
        {
            _doubts.Add(
                $"{_source}: time in {time.Title} keeps running backwards. Sort the rows oldest first, or give another --time (--time none for no column).",
                "--time",
                [LogOptions.NoTime],
                _options.Time
            );
        }

        return candidates.FirstOrDefault();
    }

    private Column FindTime(string given)
    {
        Column column = One("--time", given, [.. _finder.Find(given).Intersect(Lead)]);
        return column.IsClock || (column.IsNumeric && column.Values.Length > 0)
            ? column
            : throw new InputException(
                $"--time {given}: that column of {_source} holds no times. Give numbers, 09:15:02.118 or 2024-03-15 16:44:12.860."
            );
    }

    /// <summary>A series with one column of readings lends it its name.</summary>
    private void LabelSeries()
    {
        IGrouping<string?, Column>[] series = [.. _all.GroupBy(column => column.Series)];
        foreach (IGrouping<string?, Column> columns in series.Length > 1 ? series : [])
        {
            Column[] likeliest = Likeliest(columns, 1);
            foreach (
                Column column in columns.Where(column =>
                    HoldsNumbers(column) && !IsPartOfTime(column) && !TimeChoice.IsNamedTime(column)
                )
            )
            {
                column.Label = likeliest is [Column only] && only == column ? column.Series! : column.FullName;
                column.IsOneOfSeveral = true;
            }
        }
    }

    private Column FindNumbers(string option, string given)
    {
        Column[] found = _finder.Find(given);
        found =
            found.Length > 1 && found.Any(column => !column.IsEmpty)
                ? [.. found.Where(column => !column.IsEmpty)]
                : found;
        found =
            option is not ("--value" or "--anchors" or "--position") && found.Intersect(Lead).Any()
                ? [.. found.Intersect(Lead)]
                : found;
        found =
            found is [{ Series: not null }, _, ..] && found.DistinctBy(column => column.Index).Count() > 1
                ? Likeliest(found, 1)
                : found;
        Column column = One(option, given, found);
        return HoldsNumbers(column)
            ? column
            : throw new InputException(
                $"{option} {given}: that column of {_source} holds no numbers. These do: {ColumnFinder.List(_all.Where(other => other.IsNumeric))}."
            );
    }

    private Column One(string option, string given, Column[] found)
    {
        if (found.Length == 0)
        {
            IEnumerable<Column> known = _all.Where(column =>
                column.IsOneOfSeveral ? !column.IsEmpty : Lead.Contains(column)
            );
            throw new InputException(
                $"{option} {given}: {_source} has no such column. Its columns are {ColumnFinder.List(known)}."
            );
        }

        if (found.Length > 1)
        {
            string advice = found[0].IsOneOfSeveral ? "Give the name of one" : "Give the number of one";
            _doubts.Add(
                $"{option} {given}: {_source} has several such columns: {ColumnFinder.List(found)}. {advice}.",
                option,
                [_finder.WordFor(found[0])],
                given
            );
        }

        return found[0];
    }

    private Column[] ChooseValues()
    {
        bool hasSeries = _all.Any(column => column.IsOneOfSeveral);
        Column[] candidates =
        [
            .. _all.Where(IsFree)
                .GroupBy(column => column.Series)
                .SelectMany(series => Likeliest(series, hasSeries ? 1 : _options.Channels)),
        ];
        if (candidates.Length == 0)
        {
            throw new InputException(
                $"{_source} has no column of readings. Its columns are {ColumnFinder.List(_all)}. If the time column holds them, add --time none."
            );
        }

        if (
            candidates.Length > 1
            && _options is { Channels: 1, ModelPeriod: null, Aids: [] }
            && PlaceColumns.Guess(candidates) is { } track
        )
        {
            IsTrack = true;
            return track;
        }

        if (
            candidates.Length != _options.Channels
            && _options is { Channels: 1 or 6, Aids: [] }
            && ImuColumns.Guess(_all) is { } imu
        )
        {
            _doubts.Add(
                $"{_source} holds the six axes of an IMU: {ColumnFinder.List(imu)}. For roll and pitch, give them with --accelerometer and --gyro. For one column alone, use --value.",
                "--accelerometer",
                [ImuColumns.WordFor(imu[..3], _finder)]
            );
            _doubts.Suggest("--gyro", ImuColumns.WordFor(imu[3..], _finder));
        }
        else if (candidates.Length != _options.Channels)
        {
            string found = hasSeries
                ? $"{_source} holds several series"
                : $"{_source}: the columns that could hold the readings are";
            string wanted =
                _options.Channels == 1
                    ? "Choose one with --value"
                    : $"The model has {_options.Channels} channels: give --value once for each";
            string other =
                _all is [{ Name: "" }, { Name: "" }] ? ", or add --decimal comma if each line is one number"
                : _options.Channels == 1 && hasSeries ? ", or several that measure the same thing to fuse them"
                : "";
            _doubts.Add(
                $"{found}{(hasSeries ? ":" : "")} {ColumnFinder.List(candidates)}. {wanted}{other}.",
                "--value",
                candidates.OrderByDescending(column => column.Changes).Take(_options.Channels).Select(_finder.WordFor)
            );
        }

        return candidates;
    }

    /// <summary>
    /// Narrows the columns down to those that could hold readings, but never to fewer than are wanted.
    /// </summary>
    private Column[] Likeliest(IEnumerable<Column> columns, int wanted)
    {
        static bool IsClockOrCounter(Column column) =>
            (TimeChoice.IsNamedTime(column) && column.Rises)
            || (column.CountsRows && (column.Name.Length == 0 || ColumnNames.IsCounter(column.Name)));
        static bool MayFillLater(Column column) =>
            column is { Name: not ("" or ColumnNames.Speaker), Series: null } && !ColumnNames.IsTime(column.Name);
        Func<Column, bool>[] preferences =
        [
            column => TelemetryLine.IsReadingKey(column.Name),
            column => !IsClockOrCounter(column),
            column => !ColumnNames.IsTruth(column.Name) && !ColumnNames.IsBookkeeping(column.Name),
            // A column that is constant so far may be a sensor at rest, unless the whole log has been seen.
            column => !_seenAll || column.Changes,
        ];
        Column[] candidates =
        [
            .. columns.Where(column =>
                column.IsNumeric && !IsPartOfTime(column) && (!column.IsEmpty || MayFillLater(column))
            ),
        ];
        return preferences.Aggregate(candidates, (left, likelier) =>
            left.Count(likelier) >= wanted ? [.. left.Where(likelier)] : left
        );
    }
}
