using System.Device.Gpio;
using System.Device.I2c;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>A device or a controller that the user's program, or an emulator, has opened.</summary>
internal sealed class BorrowedBuses(I2cDevice? device, GpioController? pins) : IBuses
{
    private int _chips;

    public bool AreBorrowed => true;

    public I2cDevice OpenI2c(int bus, int address) =>
        device is null ? throw new InputException("That sensor is on I2C, so it needs an I2cDevice.")
        : ++_chips > 1
            ? throw new InputException(
                "The model reads several chips, and one I2cDevice is one chip. Open it with SensorRig.OpenAll."
            )
        : device;

    public GpioController OpenGpio() =>
        pins ?? throw new InputException("That sensor is on GPIO pins, so it needs a GpioController.");
}
