using System.Device.Gpio;
using System.Device.I2c;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>A device or a controller that the user's program, or an emulator, has opened.</summary>
internal sealed class BorrowedBuses(I2cDevice? device, GpioController? pins) : IBuses
{
    public bool AreBorrowed => true;

    public I2cDevice OpenI2c(int bus, int address) =>
        device ?? throw new InputException("That sensor is on I2C, so it needs an I2cDevice.");

    public GpioController OpenGpio() =>
        pins ?? throw new InputException("That sensor is on GPIO pins, so it needs a GpioController.");
}
