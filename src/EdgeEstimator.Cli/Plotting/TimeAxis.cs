using System.Globalization;
using ScottPlot.TickGenerators;

namespace EdgeEstimator.Cli.Plotting;

/// <summary>Lays a stretch of a log's seconds along an axis, in the unit or the dates that suit its length.</summary>
internal sealed class TimeAxis
{
    /// <summary>From this many seconds on, the hour of the day says more than the time since the start.</summary>
    private const double LeastDated = 2 * 3600;

    private readonly double _start;
    private readonly double _end;
    private readonly double _scale;
    private readonly double? _originInDays;

    /// <param name="start">The first second.</param>
    /// <param name="end">The last.</param>
    /// <param name="origin">The date of second 0, if the log tells it.</param>
    public TimeAxis(double start, double end, DateTime? origin)
    {
        (_start, _end) = (start, end > start ? end : start + 1);
        bool areDates =
            _end >= LeastDated
            && Span > 60
            && origin is { Year: > 1900 and < 9000 }
            && Math.Abs(_start) + Math.Abs(_end) < 1e10;
        _originInDays = areDates ? origin!.Value.ToOADate() : null;
        (_scale, string unit) = areDates
            ? Units[^1]
            : Units.LastOrDefault(candidate => Span >= 4 * candidate.Seconds, Units[0]);
        Label = areDates ? "date" : $"time ({(unit == "day" ? "days" : unit)})";
    }

    public static IReadOnlyList<(double Seconds, string Name)> Units { get; } =
    [(1, "s"), (60, "min"), (3600, "h"), (86400, "day")];

    public string Label { get; }

    public double Span => _end - _start;

    public double PlaceOf(double seconds) => (_originInDays ?? 0) + (seconds / _scale);

    public void LayOut(Panel panel)
    {
        if (_originInDays is not null)
        {
            string format =
                Span > 6 * 86400 ? "yyyy-MM-dd"
                : Span > 1200 ? "MMM d HH:mm"
                : "MMM d HH:mm:ss";
            panel.Plot.Axes.Bottom.TickGenerator = new DateTimeAutomatic
            {
                LabelFormatter = moment => $"  {moment.ToString(format, CultureInfo.InvariantCulture)}  ",
            };
        }

        panel.Plot.Axes.SetLimitsX(PlaceOf(_start), PlaceOf(_end));
    }
}
