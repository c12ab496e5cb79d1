using EdgeEstimator.Design;
using EdgeEstimator.Logs;

namespace Samples;

internal static class FitAndSmooth
{
    public static void Run()
    {
        var period = TimeSpan.FromMilliseconds(20);
        var random = new Random(1);
        double[] readings =
        [
            .. Enumerable.Range(0, 1000).Select(row => 500 + (100 * Math.Sin(row / 50.0)) + random.Next(-5, 6)),
        ];
        File.WriteAllLines("readings.csv", readings.Select(reading => $"{reading:F0}"));

        // A model can be built in code, fitted to an array, or fitted to a log.
        Model built = new ModelBuilder(period)
        {
            Plant = PlantKind.ConstantVelocity,
            PlantNoise = 20,
            SensorNoise = 3,
        }.Build();
        Model fitted = Model.Fit(readings, period).Model;
        using var log = LogReader.Open("readings.csv", new LogOptions { Period = period.TotalSeconds });
        Model.FitLog(log).Model.Save("fitted.toml");

        ReplayRow live = new Replay(built, readings).ToList()[500];
        ReplayRow smoothed = new Replay(fitted, readings) { Smooths = true }.ToList()[500];
        Console.WriteLine(
            $"At {live.Time} s: {live.State(0):F0} as it happened, and {smoothed.State(0):F0} with hindsight"
        );
    }
}
