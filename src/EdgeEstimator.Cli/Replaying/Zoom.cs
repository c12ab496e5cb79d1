using System.Globalization;
using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>The seconds of a log that a picture shows.</summary>
internal readonly record struct Zoom(double From, double To)
{
    public static Zoom All { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <param name="from">The text of --from, or null.</param>
    /// <param name="to">That of --to.</param>
    /// <param name="origin">The date or the time of day of second 0, if the log tells it.</param>
    public static Zoom Parse(string? from, string? to, DateTime? origin)
    {
        var zoom = new Zoom(from is null ? All.From : Seconds("--from", from, origin), to is null ? All.To : Seconds("--to", to, origin));
        return zoom.From < zoom.To ? zoom : throw new InputException($"--to {to} is not after --from {from}.");
    }

    private static double Seconds(string option, string text, DateTime? origin)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) && double.IsFinite(seconds))
        {
            return seconds;
        }

        if (Quantities.Split(text) is var (value, unit) && Units.PerSecond(Units.Find(unit)) is { } perSecond)
        {
            return value / perSecond;
        }

        if (origin is { } start && Clocks.TryParse(text, dayFirst: false, out long ticks) && (ticks < TimeSpan.TicksPerDay || start.Year > 1))
        {
            // A time of day is the first such one that is not well before the start.
            double since = (ticks - (ticks < TimeSpan.TicksPerDay ? start.TimeOfDay.Ticks : start.Ticks)) / (double)TimeSpan.TicksPerSecond;
            return ticks < TimeSpan.TicksPerDay && since < -3600 ? since + 86400 : since;
        }

        string clocks = origin is null ? "" : origin.Value.Year > 1 ? ", or a moment, as in 2025-03-15 or 16:44:12" : ", or a time of day, as in 16:44:12";
        throw new InputException($"{option} cannot be \"{text}\". Give a time as in the time column of the output, such as 12.5, 90s, 5min or 2d{clocks}.");
    }
}
