using EdgeEstimator.Design;

namespace Samples;

internal static class ChangeMatrices
{
    public static void Run()
    {
        VaryingFilter filter = Model.Example("demo").CreateVaryingFilter();
        for (int distance = 500; distance <= 1500; distance += 2)
        {
            // The noise is 1% of the distance, and r is its square.
            filter.SetSensor(c: null, r: [0.0001 * distance * distance]);
            filter.Update(distance);
        }

        Console.WriteLine($"Far away: {filter.State(0):F0} mm, give or take {filter.Deviation(0):F1}");
    }
}
