using System.Device.Gpio;
using System.Device.I2c;
using EdgeEstimator.Design;
using EdgeEstimator.Devices.Emulation;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices;

/// <summary>
/// A sensor that is emulated register by register or pin by pin, for trying a program without a board. dotnet/iot's own
/// bindings work on it too.
/// </summary>
public sealed class EmulatedChip : IDisposable
{
    private readonly SensorDevice _device;
    private readonly Pins? _pins;

    /// <summary>Creates a chip that is plugged in, and measures nothing yet.</summary>
    /// <param name="device">Which sensor.</param>
    /// <param name="wiring">Its pins, if they are not the usual ones.</param>
    /// <param name="clock">Its time; the default is the real one.</param>
    public EmulatedChip(SensorDevice device, Wiring? wiring = null, IClock? clock = null)
    {
        _device = device;
        Chip = device.Emulate(wiring ?? new Wiring(), clock ?? new MonotonicClock());
        _pins = Chip is GpioDriver driver ? new Pins(driver) : null;
    }

    /// <summary>The chip, in place of <c>I2cDevice.Create</c>.</summary>
    /// <exception cref="InvalidOperationException">It is not on I2C.</exception>
    public I2cDevice I2cDevice =>
        Chip as I2cDevice ?? throw new InvalidOperationException($"The {_device} is on GPIO pins.");

    /// <summary>The board's pins with the chip on them, in place of <c>new GpioController()</c>.</summary>
    /// <exception cref="InvalidOperationException">It is not on GPIO pins.</exception>
    public GpioController GpioController => _pins ?? throw new InvalidOperationException($"The {_device} is on I2C.");

    /// <summary>
    /// What it measures from now on, in its own unit. NaN is a measurement that fails in the chip's usual way.
    /// </summary>
    public double Value
    {
        get;
        set => Chip.Sense(field = value);
    } = double.NaN;

    /// <summary>An unplugged chip answers nothing, and forgets its settings.</summary>
    public bool IsPlugged
    {
        get => Chip.IsPlugged;
        set => Chip.IsPlugged = value;
    }

    internal IEmulatedChip Chip { get; }

    internal IBuses Buses => new BorrowedBuses(Chip as I2cDevice, _pins);

    /// <inheritdoc />
    public void Dispose() => _pins?.Dispose();
}
