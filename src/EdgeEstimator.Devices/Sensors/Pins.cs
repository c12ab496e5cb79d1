using System.Device.Gpio;
using System.Runtime.CompilerServices;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>A GPIO controller with a write that allocates nothing. It owns the driver.</summary>
internal sealed class Pins(GpioDriver driver) : GpioController(driver)
{
    private readonly GpioDriver _driver = driver;

    /// <summary>
    /// Goes straight to the driver: the controller notes each value in a dictionary, at 40 bytes a time.
    /// </summary>
    public override void Write(int pinNumber, PinValue value) => WriteByDriver(_driver, pinNumber, value);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "Write")]
    private static extern void WriteByDriver(GpioDriver driver, int pinNumber, PinValue value);
}
