using EdgeEstimator.Gaps;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>
/// Reads the [estimator] section. Each kind takes only its own keys, so the rest are refused as unused.
/// </summary>
internal static class SettingsReader
{
    public const int LongestWindow = 100_000;

    public static EstimatorSettings Read(ModelDocument document, bool nonlinear)
    {
        bool fuses = NeedsFusion(document);
        EstimatorKind kind = document.Choice<EstimatorKind>("estimator.kind")
            ?? (
                nonlinear ? EstimatorKind.Coo
                : document.HasSection("gyro") || document.HasSection("accelerometer") ? EstimatorKind.Tilt
                : document.HasSection("anchors") ? EstimatorKind.Ranges
                : document.HasSection("position") ? EstimatorKind.Fixes
                : fuses ? EstimatorKind.Fusion
                : EstimatorKind.Robust
            );
        if (fuses && kind != EstimatorKind.Fusion)
        {
            throw document.Error(
                "estimator.kind",
                $"is {kind.Word()}, which cannot take a second sensor, a rate, an acceleration or sensor.delay. Use kind = \"fusion\"."
            );
        }

        if (nonlinear && kind != EstimatorKind.Coo)
        {
            throw document.Error(
                "estimator.kind",
                $"is {kind.Word()}, which needs a linear plant and sensor. Use kind = \"coo\"."
            );
        }

        var settings = new EstimatorSettings(kind)
        {
            Gains = document.Choice<Gains>("estimator.gains") ?? Gains.Precomputed,
            Output = document.Choice<Output>("estimator.output") ?? Output.Current,
            Gaps = document.Choice<GapFilling>("estimator.gaps") ?? GapFilling.Coast,
            StaleAfter = document.Seconds("estimator.stale_after", "\"1 s\""),
        };

        RefuseMismatches(document, settings);
        settings = settings.Gaps == GapFilling.Mlpc ? ReadGapFilling(document, settings) : settings;
        return Estimators.Of(kind).ReadSettings(document, settings);
    }

    /// <summary>Whether the file has something that only fusion can do.</summary>
    public static bool NeedsFusion(ModelDocument document) =>
        ModelKeys.FusedSections.Skip(1).Any(document.HasSection) || document.Has("sensor.delay");

    public static EstimatorSettings WithGate(ModelDocument document, EstimatorSettings settings) =>
        settings with
        {
            Gate = ReadGate(document) ?? settings.Gate,
        };

    private static void RefuseMismatches(ModelDocument document, EstimatorSettings settings)
    {
        if (settings.Gaps == GapFilling.Mlpc && !settings.IsLinearFilter)
        {
            throw document.Error(
                "estimator.gaps",
                $"can be \"mlpc\" only with robust, kalman and scoo. Remove it, and {settings.Kind.Word()} will coast."
            );
        }

        if (settings.Output == Output.Predicted && !Estimators.Of(settings.Kind).CanReportPrediction)
        {
            throw document.Error(
                "estimator.output",
                $"cannot be \"predicted\" with {settings.Kind.Word()}. Remove the key, or use kind = \"robust\"."
            );
        }

        if (
            document.Has("sensor.wrap")
            && (settings.Gaps == GapFilling.Mlpc || !(settings.IsLinearFilter || settings.Judges))
        )
        {
            throw document.Error(
                "sensor.wrap",
                "works only with adaptive, robust, kalman and scoo, and with gaps = \"coast\". Unwrap the readings first, or change the estimator."
            );
        }
    }

    private static EstimatorSettings ReadGapFilling(ModelDocument document, EstimatorSettings settings)
    {
        int window = document.WholeNumber("estimator.window", LinearPredictor.LeastReadings, LongestWindow)
            ?? EstimatorSettings.UsualGapWindow;
        return settings with
        {
            Window = window,
            LargestOrder = document.WholeNumber("estimator.max_order", 1, Math.Min((window - 1) / 2, 1000)),
            Correlation = Within(document, "estimator.correlation", -1, 1, "must be from -1 to 1. The default is -0.8.")
                ?? settings.Correlation,
        };
    }

    public static double? ReadGate(ModelDocument document) =>
        Within(
            document,
            "estimator.gate",
            2,
            double.MaxValue,
            "must be at least 2 deviations, or good readings are rejected. The default is 4."
        );

    public static double? Within(ModelDocument document, string key, double least, double most, string problem) =>
        document.Number(key) is not { } value ? null
        : value >= least && value <= most ? value
        : throw document.Error(key, problem);
}
