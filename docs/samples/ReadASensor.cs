using EdgeEstimator.Devices;

namespace Samples;

internal static class ReadASensor
{
    public static async Task RunAsync()
    {
        // On a Raspberry Pi, these two lines become: using var ranger = SensorRig.Open(SensorDevice.Vl53l0x);
        using var chip = new EmulatedChip(SensorDevice.Vl53l0x) { Value = 412 };
        using var ranger = SensorRig.OpenOnI2c(SensorDevice.Vl53l0x, chip.I2cDevice);

        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await foreach (SensorEstimate estimate in ranger.ReadEstimatesAsync(stop.Token))
        {
            Console.WriteLine(
                $"{estimate.Status}: {estimate.Position:F1} mm, give or take {estimate.PositionDeviation:F1}"
            );
        }
    }
}
