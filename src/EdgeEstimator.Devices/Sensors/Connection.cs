using System.Device.Gpio;
using System.Device.I2c;
using EdgeEstimator.Design;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// What a driver is opened with. It remembers what was asked for, to close it and to say where a silent
/// chip was looked for.
/// </summary>
internal sealed class Connection(Wiring wiring, IBuses buses, IClock clock) : IDisposable
{
    private I2cDevice? _device;
    private GpioController? _pins;

    public Wiring Wiring => wiring;

    public IClock Clock => clock;

    /// <summary>The GPIO numbers in words; null for a chip on I2C.</summary>
    public string? PinNames { get; private set; }

    /// <summary>The end of the message for a chip that does not answer.</summary>
    public string Advice { get; private set; } = "";

    public I2cDevice I2c(int usualAddress)
    {
        I2cDevice device = buses.OpenI2c(wiring.Bus, wiring.Address ?? usualAddress);
        (int bus, int address) = buses.AreBorrowed
            ? (device.ConnectionSettings.BusId, device.ConnectionSettings.DeviceAddress)
            : (wiring.Bus, wiring.Address ?? usualAddress);
        _device = device;
        Advice =
            $"at address 0x{address:X2} on I2C bus {bus}. Check its power, SDA and SCL, and list what is there with: i2cdetect -y {bus}\n"
            + "If it has another address, set address in its section of the model.";
        return device;
    }

    public IRegisters Registers(int usualAddress) => new I2cRegisters(I2c(usualAddress));

    public GpioController Pins(string names)
    {
        GpioController pins = buses.OpenGpio();
        (_pins, PinNames) = (pins, names);
        Advice =
            $"on GPIO {names}. Check its power and those wires. The numbers are GPIO numbers, not places on the header.";
        return pins;
    }

    public void Dispose()
    {
        if (!buses.AreBorrowed)
        {
            _device?.Dispose();
            _pins?.Dispose();
        }
    }
}
