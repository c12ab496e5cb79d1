using System.Device.I2c;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;
using Iot.Device.Vl53L0X;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// Joins the stock binding's set-up to the portable reader. The binding's own read blocks, allocates and
/// ignores the range status.
/// </summary>
internal static class Vl53l0xBinding
{
    public static Vl53l0xChip Create(I2cDevice device, IClock clock, Vl53l0xMode mode)
    {
        void Calibrate()
        {
            using var binding = new Vl53L0X(device, shouldDispose: false);
            if (mode != Vl53l0xMode.LongRange)
            {
                binding.Precision = Precision.ShortRange;
            }
        }

        return new Vl53l0xChip(new I2cRegisters(device), clock, mode, Calibrate);
    }
}
