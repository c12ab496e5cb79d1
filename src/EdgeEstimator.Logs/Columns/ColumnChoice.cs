using System.Globalization;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>Finds the columns that the user named, and chooses the others where only one choice is sensible.</summary>
internal sealed class ColumnChoice
{
    private const int MostListed = 24;

    private readonly Column[] _all;
    private readonly Column[] _aids;
    private readonly string _source;
    private readonly LogOptions _options;

    public ColumnChoice(Column[] all, bool isStamped, bool seenAll, LogOptions options, string source)
    {
        _all = all;
        _source = source;
        _options = options;
        Values = [.. options.Values.Select(given => FindNumbers("--value", given))];
        _aids = [.. options.Aids.Select(aid => FindNumbers(aid.Option, aid.Column))];
        Inputs = [.. options.Inputs.Select(given => FindNumbers("--input", given))];
        Truths = [.. options.Truths.Select(given => FindNumbers("--truth", given))];
        Time = options.Time switch
        {
            null => ChooseTime([.. Free], isStamped),
            LogOptions.NoTime when all.All(column => column.Name != LogOptions.NoTime) => null,
            string given => FindTime(given),
        };
        if (Time is { IsClock: false, Steps: var steps } && steps.Count(step => step < 0) > Math.Max(2, 0.4 * steps.Length))
        {
            throw new InputException($"{source}: time in {Time.Title} keeps running backwards. Sort the rows oldest first, or give another --time (--time none for no column).");
        }

        Values = [.. Values.Length > 0 ? Values : ChooseValues(seenAll), .. _aids];
        if (Used.FirstOrDefault(column => column.Ambiguous is not null) is { } unsure)
        {
            throw new InputException($"{source}: \"{unsure.Ambiguous}\" in {unsure.Title} may have decimals or grouped thousands. Say which with --decimal point or --decimal comma.");
        }
    }

    public Column? Time { get; }

    public Column[] Values { get; }

    public Column[] Inputs { get; }

    public Column[] Truths { get; }

    public IEnumerable<Column> Used => Values.Concat(_aids).Concat(Inputs).Concat(Truths).Concat(Time is null ? [] : [Time]);

    private IEnumerable<Column> Free => _all.Except(Used);

    private static string List(IEnumerable<Column> columns) =>
        string.Join(", ", columns.Take(MostListed).Select(column => $"{column.Index + 1}{(column.Name.Length == 0 ? "" : " " + column.Title)}"))
        + (columns.Count() > MostListed ? " and more" : "");

    private static bool IsNamedTime(Column column) => column.IsNumeric && ColumnNames.IsTime(column.Name) && (column.Rises || column.Name.Length > 1) && column.Values.Length > 0;

    private Column Find(string option, string given)
    {
        Column[] found = [.. _all.Where(column => column.Name == given && given.Length > 0)];
        if (found.Length == 0 && int.TryParse(given, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= _all.Length)
        {
            return _all[number - 1];
        }

        found = found.Length > 0 ? found : [.. _all.Where(column => ColumnNames.Resembles(column.Name, given))];
        return found switch
        {
            [Column only] => only,
            [] => throw new InputException($"{option} {given}: {_source} has no such column. Its columns are {List(_all)}."),
            _ => throw new InputException($"{option} {given}: {_source} has several such columns: {List(found)}. Give the number of one."),
        };
    }

    private Column FindNumbers(string option, string given)
    {
        Column column = Find(option, given);
        return column.IsNumeric || (!column.IsClock && column.Values.Length > 0)
            ? column
            : throw new InputException($"{option} {given}: that column of {_source} holds no numbers. These do: {List(_all.Where(other => other.IsNumeric))}.");
    }

    private Column FindTime(string given)
    {
        Column column = Find("--time", given);
        return column.IsClock || (column.IsNumeric && column.Values.Length > 0)
            ? column
            : throw new InputException($"--time {given}: that column of {_source} holds no times. Give numbers, 09:15:02.118 or 2024-03-15 16:44:12.860.");
    }

    private Column? ChooseTime(Column[] free, bool isStamped)
    {
        Column[] clocks = [.. free.Where(column => column.IsClock)], named = [.. free.Where(IsNamedTime)];
        int spare = free.Count(column => column.IsNumeric && !column.IsEmpty) - (Values.Length > 0 ? 0 : _options.Channels);

        // A date beside a time of day adds nothing, and a board's own clock is better than the terminal's.
        clocks = clocks.Any(column => column.ClockCells[0].Contains(':')) ? [.. clocks.Where(column => column.ClockCells[0].Contains(':'))] : clocks;
        named = named.Any(column => column.Rises) || clocks.Length > 0 ? [.. named.Where(column => column.Rises)] : named;
        named = spare > 0 || clocks.Length == 0 ? named : [];
        Column[] candidates = isStamped && named.Length > 0 ? named : [.. clocks, .. named];
        if (candidates.Length > 1 && candidates.Where(column => ColumnNames.Resembles(column.Name, "time") && !column.Name.StartsWith('%')).ToArray() is [Column plain])
        {
            return plain;
        }

        return candidates switch
        {
            [] => spare > 0 ? ChooseUnnamedTime(free) : null,
            [Column only] => only,
            _ => throw new InputException($"{_source} has several columns that could be the time: {List(candidates)}. Choose one with --time."),
        };
    }

    /// <summary>The first column that rises all along, unless it only numbers the rows and a better one follows.</summary>
    private static Column? ChooseUnnamedTime(Column[] free)
    {
        Column[] numeric = [.. free.Where(column => column.IsNumeric && !column.IsEmpty)];
        bool CouldBeTime(Column column) =>
            column.Unit is null && (column.Name.Length == 0 || ColumnNames.IsCounter(column.Name) ? column.Rises && 2 * column.Steps.Count(step => step > 0) > column.Steps.Length : column.RisesEvenly);
        return numeric switch
        {
            [{ CountsRows: true }, { RisesEvenly: true } second, _, ..] when CouldBeTime(second) => second,
            [Column first, ..] when CouldBeTime(first) || (first.Rises && Units.PerSecond(first.Unit) is not null) => first,
            _ => null,
        };
    }

    private Column[] ChooseValues(bool seenAll)
    {
        Column[] candidates = [.. Free.Where(column => column.IsNumeric && (column.Name.Length > 0 || !column.IsEmpty))];
        void Prefer(Func<Column, bool> likelier)
        {
            if (candidates.Count(likelier) >= _options.Channels)
            {
                candidates = [.. candidates.Where(likelier)];
            }
        }

        Prefer(column => TelemetryLine.IsReadingKey(column.Name));
        Prefer(column => !(IsNamedTime(column) && column.Rises) && !(column.CountsRows && (column.Name.Length == 0 || ColumnNames.IsCounter(column.Name))));
        Prefer(column => !ColumnNames.IsTruth(column.Name) && !ColumnNames.IsBookkeeping(column.Name));

        // A column that is constant so far may be a sensor at rest, unless the whole log has been seen.
        Prefer(column => !seenAll || column.Steps.Any(step => step != 0));
        if (candidates.Length == _options.Channels)
        {
            return candidates;
        }

        string wanted = _options.Channels == 1 ? "Choose one with --value" : $"The model has {_options.Channels} channels: give --value once for each";
        throw new InputException(candidates.Length == 0
            ? $"{_source} has no column of readings. Its columns are {List(_all)}. If the time column holds them, add --time none."
            : $"{_source}: the columns that could hold the readings are {List(candidates)}. {wanted}{(_all is [{ Name: "" }, { Name: "" }] ? ", or add --decimal comma if each line is one number" : "")}.");
    }
}
