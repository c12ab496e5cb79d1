using EdgeEstimator.Design;
using EdgeEstimator.Hil;

namespace EdgeEstimator.Translation.Trial;

/// <summary>
/// Finds how far from zero a model's readings may lie in floats. A float must resolve the sensor's noise, and also the
/// corrections to the estimate, which are far smaller in a filter that averages many readings.
/// </summary>
internal static class FloatReach
{
    private const double StepsInAFloat = 1 << 23;
    private const double StepsInACorrection = 4;

    /// <summary>With no range to go by, readings may well be this many times their noise, as a barometer's are.</summary>
    private const double LikelyReach = 50_000;

    public static IEnumerable<string> Warnings(Model model)
    {
        // Only a preset's first state is what its sensor reads. It is run until a slow filter has settled.
        bool isPreset = model.PlantKind <= PlantKind.ConstantAcceleration && model.Info.ChannelCount == 1;
        (Estimator filter, var world) = (model.CreateEstimator(), new SimulatedWorld(model));
        double[] readings = new double[model.Info.ChannelCount];
        List<double>[] errors = [.. readings.Select(_ => new List<double>())];
        List<double> deviations = [];
        for (int sample = 0; sample < (isPreset ? 5000 : 300); sample++)
        {
            world.Next(readings);
            filter.Update(readings, null);
            deviations.Add(filter.Deviation(0));
            foreach ((int channel, double reading) in readings.Index().Where(each => double.IsFinite(each.Item)))
            {
                errors[channel].Add(Math.Abs(reading - world.Truth[channel]));
            }
        }

        foreach ((ReadingScreen screen, double noise) in ScreensOf(filter).Zip(errors.Select(Median)))
        {
            double correction = isPreset ? Math.Pow(Median(deviations), 2) / noise : double.PositiveInfinity,
                limit = StepsInAFloat * Math.Min(FloatTolerance.OfDeviation * noise, correction / StepsInACorrection),
                reach = new[] { screen.Minimum, screen.Maximum }
                    .Select(Math.Abs)
                    .Where(end => end < ReadingScreen.Limit)
                    .DefaultIfEmpty(LikelyReach * noise)
                    .Max();
            if (reach > limit)
            {
                yield return FormattableString.Invariant(
                    $"floats can follow this model only while its readings stay within about ±{limit:G2}. If they go further, take a constant from each, or use --double, which an Uno cannot."
                );
            }
        }
    }

    private static double Median(List<double> values) => values.Order().ElementAtOrDefault(values.Count / 2);

    private static IEnumerable<ReadingScreen> ScreensOf(Estimator estimator) =>
        estimator is Fusion.FusionEstimator fused
            ? fused.Tracks.Select(track => track.Screen)
            : [estimator.Info.Screen];
}
