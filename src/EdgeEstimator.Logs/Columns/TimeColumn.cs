using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Columns;

/// <summary>What is known of the times beforehand.</summary>
/// <param name="Unit">Their unit.</param>
/// <param name="Period">The seconds expected between rows.</param>
/// <param name="IsPeriodStated">Whether the log itself states that period.</param>
internal sealed record TimeHints(string? Unit, double? Period, bool IsPeriodStated)
{
    /// <summary>Gives a column's cells from all of the log; null if there are no more than the first rows showed.</summary>
    public Func<Column, string[]?> WholeLog { get; init; } = _ => null;
}

/// <summary>
/// Turns a row's time into seconds. Dates, times of day and epoch times count from the first row,
/// which keeps their digits.
/// </summary>
internal abstract class TimeColumn
{
    /// <summary>How the column is read, for the user to check.</summary>
    public abstract string Description { get; }

    /// <summary>The seconds after which the clock starts again; 0 if it never does.</summary>
    public double Cycle { get; protected init; }

    public bool CountsFromFirstRow { get; protected init; } = true;

    /// <summary>
    /// The moment that counts as second 0, if the log tells it. It is known once a row has been parsed.
    /// </summary>
    public abstract DateTime? Origin { get; }

    public static TimeColumn For(ColumnChoice choice, TimeHints hints, string source)
    {
        TimeColumn time = Of(choice.Time!, hints, source);
        return choice switch
        {
            { Date: { } column } when Of(column, hints, source) is var date => new Sum(
                time,
                date.Parse,
                $"on the dates in {column.Title}"
            )
            {
                Dates = date,
            },
            { Fraction: var (part, perSecond) } => new Sum(
                time,
                cells => part.Parse(cells[part.Index]) / perSecond,
                $"with the fraction in {part.Title}"
            ),
            _ => time,
        };
    }

    /// <summary>NaN if the row holds no time.</summary>
    public abstract double Parse(Cells cells);

    /// <summary>
    /// The ticks of a date or a time of day that a user has typed, on the clock of <see cref="Origin"/>;
    /// null if it is neither.
    /// </summary>
    public virtual long? MomentOf(string text) => Clocks.TryParse(text, dayFirst: false, out long ticks) ? ticks : null;

    private static TimeColumn Of(Column column, TimeHints hints, string source)
    {
        TimeReading[] best = TimeReading.Best(
            column,
            column.IsClock ? ClockSpelling.For(column.Name, column.ClockCells)
                : hints.Unit is null && column.Unit is null ? ClockSpelling.ForNumbers(column.Name, column.Values[0])
                : [null],
            () => hints.WholeLog(column)
        );
        return best[0].Spelling is null ? new Counter(column, hints, source) : new ClockColumn(column, best);
    }

    /// <summary>A time that takes two columns.</summary>
    private sealed class Sum : TimeColumn
    {
        private readonly TimeColumn _time;
        private readonly Func<Cells, double> _rest;
        private double _lastRest;
        private double? _origin;

        public Sum(TimeColumn time, Func<Cells, double> rest, string description)
        {
            (_time, _rest, Description, CountsFromFirstRow) = (
                time,
                rest,
                $"{time.Description} {description}",
                time.CountsFromFirstRow
            );
        }

        public override string Description { get; }

        public TimeColumn? Dates { get; init; }

        public override DateTime? Origin => Dates?.Origin + _time.Origin?.TimeOfDay ?? _time.Origin;

        public override long? MomentOf(string text) => (Dates ?? _time).MomentOf(text);

        /// <summary>A date may be written only when it changes.</summary>
        public override double Parse(Cells cells)
        {
            _lastRest = _rest(cells) is var rest && double.IsNaN(rest) ? _lastRest : rest;
            double seconds = _time.Parse(cells) + _lastRest;
            return CountsFromFirstRow && !double.IsNaN(seconds)
                ? Math.Round(seconds - (_origin ??= seconds), 9)
                : seconds;
        }
    }

    private sealed class Counter : TimeColumn
    {
        /// <summary>Unix time in seconds, from 2001 to 2096.</summary>
        private const double EarliestEpoch = 1e9;
        private const double LatestEpoch = 4e9;

        /// <summary>No clock counts further, and steps of this size overflow nothing.</summary>
        private const double Largest = 1e22;

        private static readonly string[] Guessable = ["s", "ms", "µs", "ns"];

        private readonly Column _column;
        private readonly double _perSecond;
        private readonly bool _isEpoch;
        private readonly bool _isSpreadsheetDate;
        private decimal? _origin;

        public Counter(Column column, TimeHints hints, string source)
        {
            _column = column;
            double middle = column.Values.Order().ElementAt(column.Values.Length / 2);
            bool IsEpoch(string unit) => middle / Units.PerSecond(unit) is >= EarliestEpoch and < LatestEpoch;

            // micros() passes through the same numbers as Unix seconds, in steps of thousands.
            string? stated = hints.Unit ?? (Units.PerSecond(column.Unit) is null ? null : column.Unit);
            string? unit = stated
                ?? Guessable.FirstOrDefault(unit =>
                    IsEpoch(unit)
                    && (
                        unit != "s"
                        || !(column.UsualStep >= 500)
                        || column.UsualStep == hints.Period
                        || column.UsualStep % 3600 == 0
                    )
                );
            _isSpreadsheetDate =
                unit is null or "d"
                && middle is > 36_000 and < 73_000
                && column.UsualStep < 1
                && IsStepOfDays(column, hints.Period);
            unit = _isSpreadsheetDate ? "d" : unit;
            if (
                unit is null
                && column.CountsRows
                && (ColumnNames.IsCounter(column.Name) || column.Name.Length == 0 || hints.IsPeriodStated)
            )
            {
                CountsFromFirstRow = false;
                _perSecond = 1 / (hints.Period ?? 1);
                Description =
                    $"a count of periods of {hints.Period ?? 1:G6} s{(hints.Period is null ? " (assumed; --period sets it)" : "")}";
                return;
            }

            bool guessed = unit is null;
            unit ??= Guess(column, hints.Period);
            _perSecond = Units.PerSecond(unit) ?? throw new InputException($"{source}: {unit} is not a unit of time.");
            _isEpoch = CountsFromFirstRow = _isSpreadsheetDate || IsEpoch(unit);
            Cycle = unit is "ms" or "µs" && !_isEpoch ? (uint.MaxValue + 1.0) / _perSecond : 0;
            Description =
                _isSpreadsheetDate ? "a spreadsheet's dates, in days (assumed; --time-unit sets it)"
                : _isEpoch ? $"Unix time in {unit}"
                : guessed ? $"in {unit} (assumed; --time-unit sets it)"
                : $"in {unit}";
        }

        public override string Description { get; }

        public override DateTime? Origin =>
            ((double?)_origin / _perSecond) switch
            {
                double seconds and > 0 and < 2 * LatestEpoch => (
                    _isSpreadsheetDate ? DateTime.FromOADate(0) : DateTime.UnixEpoch
                ).AddSeconds(seconds),
                _ => null,
            };

        public override double Parse(Cells cells)
        {
            ReadOnlySpan<char> cell = cells[_column.Index];
            if (!_isEpoch)
            {
                double count = _column.Parse(cell);
                return Math.Abs(count) < Largest ? count / _perSecond : double.NaN;
            }

            if (!Numbers.TryParseExactly(cell, _column.Mark, out decimal exact) || Math.Abs(exact) >= (decimal)Largest)
            {
                return double.NaN;
            }

            // A spreadsheet keeps its dates to the millisecond, and prints them rounded.
            double seconds = (double)(exact - (_origin ??= exact)) / _perSecond;
            return _isSpreadsheetDate ? Math.Round(seconds, 3) : seconds;
        }

        /// <summary>
        /// Seconds since midnight lie in the same range as a spreadsheet's days since 1900, but step by far more.
        /// </summary>
        private static bool IsStepOfDays(Column column, double? period) =>
            (column.UsualStep < 2e-4 && !(period < 1e-3))
            || column.Name.Contains("date", StringComparison.OrdinalIgnoreCase);

        /// <summary>
        /// The unit that brings the steps nearest to the period. With no period, whole numbers that step by several
        /// come from millis() or micros().
        /// </summary>
        private static string Guess(Column column, double? period)
        {
            double step = column.UsualStep;
            if (period is { } expected && step > 0)
            {
                // A few long steps are more likely gaps in seconds than a sign of another unit.
                double Mismatch(string unit) =>
                    Math.Abs(Math.Log(column.StepPerRow / Units.PerSecond(unit)!.Value / expected));
                string nearest = Guessable.MinBy(Mismatch)!;
                return Mismatch(nearest) < Math.Log(2) || (step >= 5 && column.Steps.Length >= 5) ? nearest : "s";
            }

            bool whole = column.Values.All(double.IsInteger);
            return !(step >= (whole ? 2 : 5)) ? "s"
                : step < 2500 ? "ms"
                : step < 2.5e6 ? "µs"
                : "ns";
        }
    }
}
