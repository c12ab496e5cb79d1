using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.I2c;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>The I2C buses and GPIO pins of a Raspberry Pi.</summary>
/// <param name="devices">The folder of the device files.</param>
internal sealed class LinuxBuses(string devices = "/dev") : IBuses
{
    /// <summary>
    /// The header's chip is known by its label, since its number has changed between releases of the system.
    /// </summary>
    private const string HeaderLabel = "pinctrl-";

    public bool AreBorrowed => false;

    public I2cDevice OpenI2c(int bus, int address)
    {
        string path = Path.Combine(devices, $"i2c-{bus}");
        if (!Path.Exists(path))
        {
            throw new IOException(
                $"There is no I2C bus {bus} ({path}). On a Raspberry Pi, turn it on with: sudo raspi-config nonint do_i2c 0\n"
                    + "For another bus, set bus under [sensor]. With no board, put emulated: before the sensor's name."
            );
        }

        CheckAccess(path, "i2c");
        return I2cDevice.Create(new I2cConnectionSettings(bus, address));
    }

    public GpioController OpenGpio() => new Pins(OpenDriver());

    private GpioDriver OpenDriver()
    {
        string[] chips = Directory.Exists(devices) ? Directory.GetFileSystemEntries(devices, "gpiochip*") : [];
        if (chips.Length == 0)
        {
            throw new IOException(
                $"There are no GPIO pins here (no {Path.Combine(devices, "gpiochip0")}). With no board, put emulated: before the sensor's name."
            );
        }

        CheckAccess(chips[0], "gpio");

        // The library's own choice crashes on a Pi 5 that has only version 2 of libgpiod.
#pragma warning disable SDGPIO0001
        return TryCreate(() => new RaspberryPi3Driver())
            ?? TryCreate(() =>
                HeaderOf(LibGpiodDriver.GetAvailableChips()) is { } chip ? new LibGpiodDriver(chip) : null
            )
            ?? TryCreate(() =>
                HeaderOf(LibGpiodV2Driver.GetAvailableChips()) is { } chip ? new LibGpiodV2Driver(chip) : null
            )
            ?? throw new IOException(
                "Cannot find the GPIO pins of a Raspberry Pi. A Pi 5 needs libgpiod: sudo apt install gpiod"
            );
#pragma warning restore SDGPIO0001
    }

    private static void CheckAccess(string path, string group)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(
                $"You lack permission to use {path}. Run this, then log in again: sudo usermod -aG {group} $USER",
                error
            );
        }
    }

    private static GpioChipInfo? HeaderOf(IList<GpioChipInfo> chips) =>
        chips.FirstOrDefault(chip => chip.Label.StartsWith(HeaderLabel, StringComparison.Ordinal));

    private static GpioDriver? TryCreate(Func<GpioDriver?> create)
    {
        try
        {
            return create();
        }
        catch (Exception error)
            when (error
                    is PlatformNotSupportedException
                        or TypeLoadException
                        or TypeInitializationException
                        or IOException
            )
        {
            return null;
        }
    }
}
