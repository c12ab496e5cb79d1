using System.Device.Gpio;
using System.Device.I2c;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Simulation.Chips;

/// <summary>A board with one emulated chip, wired as the model says.</summary>
internal sealed class EmulatedBuses(SensorDevice device, Wiring wiring, IClock clock) : IBuses
{
    public IEmulatedChip Chip { get; } = device switch
    {
        SensorDevice.Vl53l0x => new EmulatedVl53l0x(clock),
        SensorDevice.As5600 => new EmulatedAs5600(),
        SensorDevice.Ads1115 => new EmulatedAds1115(clock, wiring.Channel),
        SensorDevice.Mpu6050 => new EmulatedMpu6050(clock),
        SensorDevice.Hcsr04 => new EmulatedHcsr04(clock, wiring.TriggerPin, wiring.EchoPin),
        _ => new EmulatedEncoder(wiring.PinA, wiring.PinB),
    };

    public I2cDevice OpenI2c(int bus, int address) => (I2cDevice)Chip;

    public GpioDriver OpenGpio() => (GpioDriver)Chip;
}
