using System.Globalization;

namespace EdgeEstimator.Logs.Columns;

/// <summary>Finds the columns that a user's word could mean, and words that mean one column.</summary>
internal sealed class ColumnFinder(Column[] all)
{
    private const int MostListed = 24;

    public static string List(IEnumerable<Column> columns) =>
        string.Join(
            ", ",
            columns
                .Take(MostListed)
                .Select(column =>
                    column.IsOneOfSeveral
                        ? column.Title
                        : $"{column.Index + 1}{(column.Name.Length == 0 ? "" : " " + column.Title)}"
                )
        ) + (columns.Count() > MostListed ? " and more" : "");

    /// <summary>An exact name comes first, then a number, then a name that is spelled a little differently, and then the end of a path.</summary>
    public Column[] Find(string given)
    {
        bool isNumber = int.TryParse(given, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        Func<Column, bool>[] ways =
        [
            column => given.Length > 0 && (column.Name == given || column.Series == given || column.FullName == given),
            column => isNumber && column.Index == number - 1,
            column => ColumnNames.Resembles(column.Name, given) || ColumnNames.Resembles(column.FullName, given),
            column =>
                column.Series is { } series
                && (
                    ColumnNames.Resembles(series, given)
                    || ColumnNames.Resembles(series.Split('.', '/', ' ', '=')[^1], given)
                ),
            column => ColumnNames.EndsIn(column.Name, given),
        ];
        return ways.Select(way => all.Where(way).ToArray()).FirstOrDefault(found => found.Length > 0) ?? [];
    }

    /// <summary>What to write after an option to get this column.</summary>
    public string WordFor(Column column) =>
        column.IsOneOfSeveral ? column.Label
        : column.Name.Length is > 0 and <= 40
        && char.IsLetter(column.Name[0])
        && Find(column.Name).All(found => found.Index == column.Index)
            ? column.Name
        : (column.Index + 1).ToString(CultureInfo.InvariantCulture);
}
