using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using Iot.Device.Vl53L0X;
using UnitsNet;

namespace Samples;

internal static class FilterABinding
{
    public static void Run()
    {
        // Any binding of dotnet/iot will do. On a board, give it I2cDevice.Create(...) in place of the emulated chip.
        using var chip = new EmulatedChip(SensorDevice.Vl53l0x) { Value = 412 };
        using var binding = new Vl53L0X(chip.I2cDevice);

        var filter = QuantityFilter.ForLength(
            new ModelBuilder(TimeSpan.FromMilliseconds(33)) { Unit = "mm", FailureCodes = [8190] }.Build()
        );
        for (int sample = 0; sample < 20; sample++)
        {
            Estimate<Length, Speed> estimate = filter.Update(Length.FromMillimeters(binding.Distance));
            Console.WriteLine(
                $"{estimate.Position.Centimeters:F1} cm at {estimate.Velocity.CentimetersPerSecond:F1} cm/s"
            );
        }
    }
}
