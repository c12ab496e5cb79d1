using EdgeEstimator.Design;
using EdgeEstimator.Hil;
using EdgeEstimator.Translation.Specialising;

namespace EdgeEstimator.Translation.Trial;

/// <summary>Finds out whether a model needs more digits than a float has, by running it both ways.</summary>
internal static class FloatTrial
{
    private const int Samples = 300;

    public static IEnumerable<string> Warnings(Model model, Translated translated)
    {
        (Estimator exact, var rounded, var world) = (
            model.CreateEstimator(),
            new Interpreter(translated),
            new SimulatedWorld(model)
        );
        double[] readings = new double[model.Info.ChannelCount];
        int apart = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            world.Next(readings);
            readings = Array.ConvertAll(readings, reading => (double)(float)reading);
            bool agrees = exact.Update(readings, null) == rounded.Update(readings, null);
            apart +=
                agrees && Enumerable.Range(0, model.Info.StateCount).All(state => Agree(exact, rounded, state)) ? 0 : 1;
        }

        if (apart > FloatTolerance.OfSamples * Samples)
        {
            yield return $"this model needs more digits than a float has. On a simulated sensor, floats strayed from doubles in {apart} of {Samples} samples. Use --double, which an Uno cannot, or choose units in which its numbers lie nearer to 1.";
        }

        foreach (string warning in FloatReach.Warnings(model))
        {
            yield return warning;
        }
    }

    private static bool Agree(Estimator exact, Estimator rounded, int index)
    {
        (double state, double deviation) = (exact.State(index), exact.Deviation(index));
        return FloatTolerance.Admits(rounded.State(index), state, state, deviation)
            && FloatTolerance.Admits(rounded.Deviation(index), deviation, state, deviation);
    }
}
