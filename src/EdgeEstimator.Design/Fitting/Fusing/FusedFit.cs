using EdgeEstimator.Design.Estimating.Fusion;
using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;
using static EdgeEstimator.Design.Fitting.OneSensor.ModelText;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>One fitted channel: its column's name, and the usual seconds between its readings.</summary>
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
    public double Noise { get; init; }

    public double BiasDrift { get; init; }

    public double BiasError { get; init; }

    public double[] Codes { get; init; } = [];
}

/// <summary>The fit of several sensors, with the motion of the best, and the model file that says it.</summary>
internal sealed record FusedFit(double Period, int Rows, IReadOnlyList<FittedFeed> Feeds, int Best) : Fit
{
    public override IEnumerable<string> Remarks =>
        Feeds
            .SelectMany(RemarksOn)
            .OfType<string>()
            .Distinct()
            .OrderBy(text => !text.StartsWith("warning", StringComparison.Ordinal));

    public override FitFinding?[] Findings => [.. Feeds.Select(feed => feed.Alone?.Finding)];

    public FittedModel Of(int channel) => Feeds[channel].Alone!;

    public override string ToToml(string source, string? unit)
    {
        var text = new ModelText($"Fitted to {Rows} rows of {source}.", unit);
        text.Key("period", Time(Period));
        Of(Best).WritePlant(text);
        foreach ((int channel, FittedFeed feed) in Feeds.Index())
        {
            string aid = feed.Measure == Measure.Rate ? "rate" : "acceleration";
            text.Section(feed.Alone is null ? aid : Feed.SectionOf(channel), feed.Name);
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

    /// <summary>Replays the model on its columns, and gives the one estimator again after each row.</summary>
    public IEnumerable<(double Time, FusionEstimator Fused)> Run(params FeedLog[] columns)
    {
        const int MostRows = 20_000;
        Model model = Model.Parse(ToToml("", null), "the fitted model");
        var runner = (FusionRunner)model.Start();
        double time = 0;
        foreach ((int row, double seconds) in columns[0].Log.Intervals.Take(MostRows).Index())
        {
            runner.Update(seconds, Array.ConvertAll(columns, column => column.Log.Readings[row]), null);
            yield return (time += seconds, runner.Fused);
        }
    }

    private IEnumerable<string?> RemarksOn(FittedFeed feed) =>
        [
            feed.Conversion.Mistake is { } mistake
                ? $"warning: {feed.Name} has {mistake}, beside {Feeds[0].Name}. The model multiplies it by {feed.Conversion.Factor:G6}."
                : null,
            feed.Objection is null ? null : $"warning: {feed.Name} is not used: {feed.Objection}",
            feed.IsBackup
                ? $"{feed.Name} is kept for the times when {Feeds[Best].Name} has no good reading, since this log does not show that it helps otherwise."
                : null,
            feed is { Disagreement: > 0, Alone.Errors: null }
                ? $"warning: {Feeds[0].Name} and {feed.Name} are at times {Number(FittedModel.Round(feed.Disagreement, 2))} apart, far beyond their noise, and the log cannot show which is right. Check both, and name the one that you trust first."
                : null,
            DelayOf(feed) > Period
                ? $"{feed.Name} is late by {DelayOf(feed):G3} s, and the model allows for that."
                : null,
            feed.Alone?.Errors is null ? feed.Alone?.Calibration : $"{feed.Name}: {feed.Alone.Calibration}",
        ];

    private static void WriteAid(ModelText text, FittedFeed feed)
    {
        text.Stated("noise", feed.Noise, (int)feed.Measure, "one reading's error, with all that makes its sum stray");
        text.Stated("bias_error", feed.BiasError, (int)feed.Measure, "how far the bias may be off at the start");
        text.Stated("bias_drift", feed.BiasDrift, (int)feed.Measure, "how much it changes in a second");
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
            string reason = feed.Conversion.Mistake is { } mistake ? $"it has {mistake}" : "its scale is a little off";
            text.Key("factor", Number(FittedModel.Round(feed.Conversion.Factor, 7)), reason);
        }

        if (feed.Bias is { } bias)
        {
            string meaning = feed.Alone is null ? "what it reads at rest" : "what it reads beyond the first sensor";
            text.Key("bias", text.Quantity(bias, (int)feed.Measure, digits: 7), meaning);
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
            text.Key("use", "false", "it is unrelated to the motion in this log");
        }
    }
}
