using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Replaying;
using EdgeEstimator.Fusion;
using static EdgeEstimator.Design.Fitting.ModelText;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>One fitted channel.</summary>
/// <param name="Name">What its column is called.</param>
/// <param name="Measure">What it measures.</param>
/// <param name="Period">The usual seconds between its readings.</param>
internal sealed record FittedFeed(string Name, Measure Measure, double Period)
{
    public Conversion Conversion { get; init; } = Conversion.None;

    public double? Bias { get; init; }

    /// <summary>By how much it comes later than the first sensor; negative if earlier.</summary>
    public double Delay { get; init; }

    /// <summary>Why it is passed over; null if it is used.</summary>
    public string? Objection { get; init; }

    /// <summary>For a position.</summary>
    public FittedModel? Alone { get; init; }

    public bool IsBackup { get; init; }

    /// <summary>How far it lies from the first sensor at times, if that is far beyond their noise; else 0.</summary>
    public double Disagreement { get; init; }

    /// <summary>For an aid.</summary>
    public AidErrors? Errors { get; init; }

    public double BiasError { get; init; }

    public double[] Codes { get; init; } = [];
}

/// <summary>The result of fitting several sensors, and the model file that says it.</summary>
/// <param name="Period">The seconds between rows.</param>
/// <param name="Rows">How many there were.</param>
/// <param name="Feeds">The channels, in order.</param>
/// <param name="Best">The position sensor whose motion is used.</param>
internal sealed record FusedFit(double Period, int Rows, IReadOnlyList<FittedFeed> Feeds, int Best) : Fit
{
    public override IEnumerable<string> Remarks =>
        [
            .. Feeds
                .Where(feed => feed.Conversion.Mistake is not null)
                .Select(feed =>
                    $"warning: {feed.Name} has {feed.Conversion.Mistake}, beside {Feeds[0].Name}. The model multiplies it by {feed.Conversion.Factor:G6}."
                ),
            .. Feeds
                .Where(feed => feed.Objection is not null)
                .Select(feed => $"warning: {feed.Name} is not used: {feed.Objection}"),
            .. Feeds
                .Where(feed => feed.IsBackup)
                .Select(feed =>
                    $"{feed.Name} is kept for the times when {Feeds[Best].Name} has no good reading, since this log does not show that it helps otherwise."
                ),
            .. Feeds
                .Where(feed => feed is { Disagreement: > 0, Alone.Errors: null })
                .Select(feed =>
                    $"warning: {Feeds[0].Name} and {feed.Name} are at times {Number(FittedModel.Round(feed.Disagreement, 2))} apart, far beyond their noise, and the log cannot show which is right. Check both, and name the one that you trust first."
                ),
            .. Feeds
                .Where(feed => DelayOf(feed) >= Period)
                .Select(feed => $"{feed.Name} is late by {DelayOf(feed):G3} s, and the model allows for that."),
            .. Feeds
                .Where(feed => feed.Alone is not null)
                .Select(feed =>
                    feed.Alone!.Errors is null ? feed.Alone.Calibration : $"{feed.Name}: {feed.Alone.Calibration}"
                )
                .Distinct(),
        ];

    public override FittedModel Of(int channel) => Feeds[channel].Alone!;

    public override string ToToml(string source, string? unit)
    {
        var text = new ModelText($"Fitted to {Rows} rows of {source}.", unit);
        text.Key("period", Time(Period));
        Of(Best).WritePlant(text);
        foreach ((int channel, FittedFeed feed) in Feeds.Index())
        {
            text.Section(
                feed.Measure switch
                {
                    Measure.Rate => "rate",
                    Measure.Acceleration => "acceleration",
                    _ => Feed.SectionOf(channel),
                },
                feed.Name
            );
            if (feed.Alone is { } alone)
            {
                Turns? turns =
                    channel == 0 ? Feeds.Select(other => other.Alone?.Turns).OfType<Turns>().FirstOrDefault() : null;
                (alone with { Turns = turns, FailureCodes = feed.Codes }).WriteSensor(text);
                alone.WriteJumpReadings(text);
            }
            else
            {
                WriteAid(text, feed);
            }

            WriteRelation(text, feed);
        }

        text.Section("estimator");
        text.Key("kind", "\"fusion\"");
        return text.ToString();
    }

    /// <summary>Replays the model, and shows its estimator after each row.</summary>
    /// <param name="intervals">The seconds before each row.</param>
    /// <param name="columns">The readings of each channel, as they were logged.</param>
    /// <param name="observe">Is given the estimator and the row.</param>
    public void Run(double[] intervals, double[][] columns, Action<FusionEstimator, int> observe)
    {
        const int MostRows = 20_000;
        Model model = Model.Parse(ToToml("", null), "the fitted model");
        var estimator = (FusionEstimator)model.CreateEstimator();
        var pacer = new Pacer(model.Definition, estimator);
        for (int row = 0; row < Math.Min(intervals.Length, MostRows); row++)
        {
            pacer.Update(intervals[row], Array.ConvertAll(columns, column => column[row]), null);
            observe(estimator, row);
        }
    }

    private static void WriteAid(ModelText text, FittedFeed feed)
    {
        text.Stated("noise", feed.Errors!.Noise, (int)feed.Measure, "the standard deviation of one reading");
        text.Stated("bias_error", feed.BiasError, (int)feed.Measure, "how far the bias may be off at the start");
        text.Stated("bias_drift", feed.Errors.BiasDrift, (int)feed.Measure, "how much it changes in a second");
        if (feed.Codes.Length > 0)
        {
            text.Key("failure_codes", List(feed.Codes.Select(Number)));
        }
    }

    private double DelayOf(FittedFeed feed) =>
        Math.Min(feed.Delay - Feeds.Min(other => other.Delay), 0.99 * Reckoner.LongestDelay * Period);

    private void WriteRelation(ModelText text, FittedFeed feed)
    {
        if (feed.Conversion.Factor != 1)
        {
            text.Key(
                "factor",
                Number(FittedModel.Round(feed.Conversion.Factor, 7)),
                feed.Conversion.Mistake is { } mistake ? $"it has {mistake}" : "its scale is a little off"
            );
        }

        if (feed.Bias is { } bias)
        {
            text.Key(
                "bias",
                text.Quantity(bias, (int)feed.Measure, digits: 7),
                feed.Measure == Measure.Position ? "what it reads beyond the first sensor" : "what it reads at rest"
            );
        }

        if (DelayOf(feed) > 0)
        {
            text.Key("delay", Time(FittedModel.Round(DelayOf(feed), 3)), "how old a reading is when it arrives");
        }

        if (feed.Period != Period)
        {
            text.Key("period", Time(feed.Period), "the usual time between its readings");
        }

        if (feed.IsBackup)
        {
            text.Key("backup", "true", "used only while the others have no good reading");
        }

        if (feed.Objection is not null)
        {
            text.Key("use", "false", "this log does not show that it helps");
        }
    }
}
