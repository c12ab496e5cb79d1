using System.Device.I2c;
using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Cli.Running;

/// <summary>A chip on a board's buses, opened as the model says and started.</summary>
internal sealed class WiredSensor : IDisposable
{
    private readonly string _name;
    private IDisposable? _bus;
    private Thread? _tender;

    /// <exception cref="IOException">The bus or the chip is not there; the message says what to do.</exception>
    public WiredSensor(SensorDevice device, Wiring wiring, IBuses buses, IClock clock)
    {
        _name = device.Word();
        (IChip chip, string silence) = Open(device, wiring, buses, clock);
        Sensor = new RecoveringSensor(chip, clock);
        Sensor.Tend();
        if (!Sensor.IsUp)
        {
            Dispose();
            throw new IOException($"No {_name} answers {silence}");
        }
    }

    public RecoveringSensor Sensor { get; }

    /// <summary>Starts the thread that brings the chip back whenever it goes away.</summary>
    public void TendInBackground(Action<string> say)
    {
        void Report() => say(Sensor.IsUp ? $"The {_name} is back." : $"The {_name} stopped answering. Samples are missing until it is back.");
        _tender = new Thread(() => Sensor.TendUntilStopped(Report)) { IsBackground = true, Name = "sensor tender" };
        _tender.Start();
    }

    public void Dispose()
    {
        Sensor.StopTending();
        _tender?.Join();
        _bus?.Dispose();
    }

    /// <summary>The chip, and the end of the message for when it does not answer.</summary>
    private (IChip Chip, string Silence) Open(SensorDevice device, Wiring wiring, IBuses buses, IClock clock) => device switch
    {
        SensorDevice.Vl53l0x => OnI2c(wiring, buses, Vl53l0xChip.Address, bus => Vl53l0xBinding.Create(bus, clock)),
        SensorDevice.As5600 => OnI2c(wiring, buses, As5600Chip.Address, bus => new As5600Chip(new I2cRegisters(bus))),
        SensorDevice.Ads1115 => OnI2c(wiring, buses, Ads1115Chip.Address, bus => new Ads1115Chip(new I2cRegisters(bus), clock, wiring.Channel)),
        SensorDevice.Mpu6050 => OnI2c(wiring, buses, Mpu6050Chip.Address, bus => new Mpu6050Chip(new I2cRegisters(bus), clock)),
        SensorDevice.Hcsr04 => OnPins($"{wiring.TriggerPin} (trigger_pin) and {wiring.EchoPin} (echo_pin)", buses, pins => new Hcsr04Chip(pins, clock, wiring.TriggerPin, wiring.EchoPin)),
        _ => OnPins($"{wiring.PinA} (pin_a) and {wiring.PinB} (pin_b)", buses, pins => new QuadratureChip(pins, wiring.PinA, wiring.PinB)),
    };

    private (IChip, string) OnI2c(Wiring wiring, IBuses buses, int usualAddress, Func<I2cDevice, IChip> create)
    {
        int address = wiring.Address ?? usualAddress;
        I2cDevice device = buses.OpenI2c(wiring.Bus, address);
        _bus = device;
        return (create(device), $"at address 0x{address:X2} on I2C bus {wiring.Bus}. Check its power, SDA and SCL, and list what is there with: i2cdetect -y {wiring.Bus}\n"
            + "If it has another address, set address in its section of the model.");
    }

    private (IChip, string) OnPins(string which, IBuses buses, Func<Pins, IChip> create)
    {
        var pins = new Pins(buses.OpenGpio());
        _bus = pins;
        try
        {
            return (create(pins), $"on GPIO {which}. Check its power and those wires. The numbers are GPIO numbers, not places on the header.");
        }
        catch (Exception error) when (error is IOException or ArgumentException or InvalidOperationException or NotSupportedException or TypeLoadException)
        {
            throw new IOException($"Cannot use GPIO {which}: {error.Message.TrimEnd('.')}. Check the numbers, that no other program holds the pins, and run: sudo apt install gpiod", error);
        }
    }
}
