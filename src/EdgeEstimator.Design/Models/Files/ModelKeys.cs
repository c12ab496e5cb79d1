using EdgeEstimator.Design.Models.Text;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>Every key that a model file may hold.</summary>
internal static class ModelKeys
{
    /// <summary>The sections of a model that fuses sensors, in the order of its channels.</summary>
    public static readonly string[] FusedSections =
    [
        .. Enumerable.Range(0, ModelInfo.MaximumChannels).Select(Models.Feed.SectionOf),
        "rate",
        "acceleration",
    ];

    public static readonly string[] Sections =
    [
        "plant",
        "estimator",
        .. FusedSections,
        "accelerometer",
        "gyro",
        "position",
        "anchors",
    ];

    /// <summary>Keys that say how the sensor is connected. They do not affect an estimate.</summary>
    public static readonly string[] Wiring =
    [
        .. FusedSections.SelectMany(section =>
            In(
                section,
                "device",
                "bus",
                "address",
                "channel",
                "mode",
                "trigger_pin",
                "echo_pin",
                "pin_a",
                "pin_b",
                "scale",
                "offset"
            )
        ),
    ];

    public static readonly string[] All =
    [
        "version",
        "period",
        .. In(
            "plant",
            "kind",
            "states",
            "noise",
            "frequency",
            "damping",
            "centre_noise",
            "A",
            "B",
            "Q",
            "x0",
            "P0",
            "A_noise"
        ),
        .. In(
            "sensor",
            "unit",
            "noise",
            "range",
            "failure_codes",
            "wrap",
            "detect_stuck",
            "C",
            "R",
            "success",
            "C_noise"
        ),
        .. In("estimator", "kind", "gains", "output", "gate", "stale_after"),
        .. In("estimator", "gaps", "window", "max_order", "correlation"),
        .. In("sensor", "fails_to_zero", "drift", "drift_time", "slow_drift", "slow_drift_time"),
        .. Enum.GetValues<EstimatorKind>().SelectMany(kind => Estimators.Of(kind).Keys),
        .. FusedSections.SelectMany(section => In(section, "factor", "bias", "delay", "period", "use")),
        .. FusedSections[1..].SelectMany(section => In(section, "noise", "range", "failure_codes")),
        .. FusedSections[..^2].SelectMany(section => In(section, "jump_readings", "backup")),
        .. FusedSections[1..^2]
            .SelectMany(section =>
                In(
                    section,
                    "success",
                    "detect_stuck",
                    "fails_to_zero",
                    "drift",
                    "burst_drift",
                    "drift_time",
                    "slow_drift",
                    "slow_drift_time"
                )
            ),
        .. FusedSections[^2..].SelectMany(section => In(section, "bias_error", "bias_drift")),
        .. Wiring,
    ];

    /// <summary>The same name in another section if there is one, else the nearest spelling.</summary>
    public static string Nearest(string key)
    {
        static string Last(string dotted) => dotted[(dotted.LastIndexOf('.') + 1)..];
        return All.FirstOrDefault(valid => Last(valid) == Last(key)) ?? Spelling.Nearest(key, All);
    }

    private static IEnumerable<string> In(string section, params string[] keys) =>
        keys.Select(key => $"{section}.{key}");
}
