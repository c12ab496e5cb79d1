using EdgeEstimator.Design;
using EdgeEstimator.Hil;
using EdgeEstimator.Translation.Specialising;

namespace EdgeEstimator.Translation.Trial;

/// <summary>Finds out whether a model needs more digits than a float has, by running it both ways.</summary>
internal static class FloatTrial
{
    private const int Samples = 300;
    private const string Remedy = "Use --double, which an Uno cannot,";

    public static IEnumerable<string> Warnings(Model model, Translated translated)
    {
        (Estimator exact, var rounded, var world) = (
            model.CreateEstimator(),
            new Interpreter(translated),
            new SimulatedWorld(model)
        );
        double[] readings = new double[model.Info.ChannelCount];
        List<double>[] errors = [.. readings.Select(_ => new List<double>())];
        int apart = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            world.Next(readings);
            bool agrees = exact.Update(readings, null) == rounded.Update(readings, null);
            apart +=
                agrees && Enumerable.Range(0, model.Info.StateCount).All(state => Agree(exact, rounded, state)) ? 0 : 1;
            foreach ((int channel, double reading) in readings.Index().Where(each => double.IsFinite(each.Item)))
            {
                errors[channel].Add(Math.Abs(reading - world.Truth[channel]));
            }
        }

        if (apart > FloatTolerance.OfSamples * Samples)
        {
            yield return $"this model needs more digits than a float has. On a simulated sensor, floats strayed from doubles in {apart} of {Samples} samples. {Remedy} or choose units in which its numbers lie nearer to 1.";
        }

        foreach ((ReadingScreen screen, List<double> error) in ScreensOf(exact).Zip(errors))
        {
            double reach = new[] { screen.Minimum, screen.Maximum }
                    .Select(Math.Abs)
                    .Where(end => end < ReadingScreen.Limit)
                    .Append(0)
                    .Max(),
                step = float.BitIncrement((float)reach) - (float)reach,
                usualError = error.Order().ElementAtOrDefault(error.Count / 2);
            if (step > FloatTolerance.OfDeviation * usualError && usualError > 0)
            {
                yield return FormattableString.Invariant(
                    $"the sensor's range reaches {reach:G6}, where floats lie {step:G2} apart. That is coarse beside its noise. {Remedy} or take a constant from each reading."
                );
            }
        }
    }

    private static bool Agree(Estimator exact, Estimator rounded, int index)
    {
        (double state, double deviation) = (exact.State(index), exact.Deviation(index));
        return FloatTolerance.Admits(rounded.State(index), state, state, deviation)
            && FloatTolerance.Admits(rounded.Deviation(index), deviation, state, deviation);
    }

    private static IEnumerable<ReadingScreen> ScreensOf(Estimator estimator) =>
        estimator is Fusion.FusionEstimator fused
            ? fused.Tracks.Select(track => track.Screen)
            : [estimator.Info.Screen];
}
