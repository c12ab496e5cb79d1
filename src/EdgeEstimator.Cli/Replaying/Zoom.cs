using EdgeEstimator.Logs;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>The seconds of a log that a picture shows.</summary>
internal readonly record struct Zoom(double From, double To)
{
    /// <param name="from">The text of --from, or null.</param>
    /// <param name="to">That of --to.</param>
    /// <param name="log">The log, whose clock a date is held against.</param>
    public static Zoom Parse(string? from, string? to, LogReader log)
    {
        var zoom = new Zoom(
            from is null ? double.NegativeInfinity : Seconds("--from", from, log),
            to is null ? double.PositiveInfinity : Seconds("--to", to, log)
        );
        return zoom.From < zoom.To ? zoom : throw new InputException($"--to {to} is not after --from {from}.");
    }

    private static double Seconds(string option, string text, LogReader log)
    {
        string clocks = log.Origin switch
        {
            null => "",
            { Year: > 1 } => ", or a moment, as in 2025-03-15 or 16:44:12",
            _ => ", or a time of day, as in 16:44:12",
        };
        return log.TimeAt(text)
            ?? throw new InputException(
                $"{option} cannot be \"{text}\". Give a time as in the time column of the output, such as 12.5, 90s, 5min or 2d{clocks}."
            );
    }
}
