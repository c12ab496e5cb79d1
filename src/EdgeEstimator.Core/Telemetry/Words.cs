namespace EdgeEstimator.Telemetry;

/// <summary>
/// How statuses, causes and readings are spelled in every output. Loading a string allocates on nanoFramework, so
/// call these at start-up.
/// </summary>
internal static class Words
{
    /// <summary>
    /// The key that says that only every Nth tick is published. No state can have a name with a hyphen.
    /// </summary>
    public const string OneIn = "one-in";

    /// <summary>The key and the column that name what causes a fault, with a plus between names.</summary>
    public const string FaultSource = "fault-source";

    public static string Of(SampleStatus status) =>
        status switch
        {
            SampleStatus.Ok => "ok",
            SampleStatus.Missing => "missing",
            SampleStatus.Rejected => "rejected",
            _ => "reset",
        };

    public static string Of(MissingCause cause) =>
        cause switch
        {
            MissingCause.None => "none",
            MissingCause.Timeout => "timeout",
            MissingCause.NotReady => "not-ready",
            MissingCause.NoTarget => "no-target",
            MissingCause.BusError => "bus-error",
            MissingCause.FailureCode => "failure-code",
            MissingCause.OutOfRange => "out-of-range",
            MissingCause.Invalid => "invalid",
            _ => "overrun",
        };

    /// <summary>"reading" for a single channel, else "reading1", "reading2" and so on.</summary>
    public static string Reading(int channel, int channelCount) =>
        channelCount == 1 ? "reading" : "reading" + (channel + 1).ToString();

    public static string Status(int channel) => "status" + (channel + 1).ToString();

    public static string Deviation(string state) => state + "_sd";
}
