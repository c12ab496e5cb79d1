using EdgeEstimator.Design;

namespace Samples;

internal static class PredictAhead
{
    public static void Run()
    {
        var tracker = new Tracker(Model.Example("demo"));
        (int Milliseconds, double Reading)[] samples =
        [
            (0, 500),
            (21, 502),
            (18, 504),
            (45, 508),
            (20, 510),
            (96, 520),
        ];
        foreach ((int milliseconds, double reading) in samples)
        {
            tracker.Update(reading, TimeSpan.FromMilliseconds(milliseconds));
        }

        (double position, double deviation) = tracker.Predict(TimeSpan.FromMilliseconds(100));
        Console.WriteLine($"In 100 ms: {position:F0} mm, give or take {deviation:F0}");
        Console.WriteLine($"The last reading missed its prediction by {tracker.Innovation().Value:F1} mm.");
        Console.WriteLine($"The covariance of position and velocity is {tracker.Covariance(0, 1):F0}.");
    }
}
