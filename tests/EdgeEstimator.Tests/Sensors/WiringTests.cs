using EdgeEstimator.Cli.Running;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Sensors;

/// <summary>Choosing and connecting a sensor, and the messages when that fails.</summary>
public sealed class WiringTests : IDisposable
{
    private const string Ranger =
        "period = \"40 ms\"\nplant.kind = \"constant-velocity\"\n[sensor]\nnoise = \"0.004 m\"\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("vl53l0x", "bus-error")]
    [InlineData("as5600", "no-target")]
    [InlineData("ads1115", "bus-error")]
    [InlineData("hcsr04", "timeout")]
    [InlineData("encoder", "invalid")]
    public void Each_emulated_chip_runs_with_its_ready_model_and_shows_its_faults(string chip, string cause)
    {
        ToolResult result = Tool.Run(
            "run",
            "--sensor",
            "emulated:" + chip,
            "--fast",
            "--samples",
            "600",
            "--faults",
            "loss=0.05,outages=0.15"
        );
        Assert.Equal((0, 600), (result.ExitCode, result.Lines.Length));
        Assert.InRange(result.Lines.Count(line => line.Contains("status=ok", StringComparison.Ordinal)), 300, 590);
        Assert.Contains("cause=" + cause, result.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", 1.234)]
    [InlineData("scale = \"-2 mm\"\noffset = \"3 m\"", 0.532)]
    public void Readings_come_in_the_models_unit(string keys, double expected)
    {
        using var bench = new Bench(SensorDevice.Vl53l0x, _ => Ranger + keys);
        Assert.Equal(expected, bench.Step(1234).Reading, tolerance: 1e-12);
    }

    [Fact]
    public void Wiring_is_read_and_leaves_the_fingerprint_alone()
    {
        var wired = Model.Parse(Ranger + "device = \"hcsr04\"\nbus = 3\naddress = 0x30\ntrigger_pin = 5\necho_pin = 6");
        Assert.Equal(
            new Wiring
            {
                Device = "hcsr04",
                Bus = 3,
                Address = 48,
                TriggerPin = 5,
                EchoPin = 6,
            },
            wired.Definition.Sensor.Wiring
        );
        Assert.Equal(Model.Parse(Ranger).Info.Fingerprint, wired.Info.Fingerprint);
    }

    [Theory]
    [InlineData("address = 0x80", "sensor.address must be a whole number from 8 to 119")]
    [InlineData("channel = 4", "from 0 to 3")]
    [InlineData("echo_pin = 23", "both 23")]
    [InlineData("pin_a = 27", "both 27")]
    [InlineData("scale = 0", "cannot be zero")]
    public void Wrong_wiring_keys_are_explained(string key, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => Model.Parse(Ranger + key)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("--sensor lidar", "Choose from sim, vl53l0x")]
    [InlineData("--sensor serial:", "serial:/dev/ttyUSB0")]
    [InlineData("--sensor vl53l0x --fast", "--fast is for simulated sensors")]
    [InlineData("--sensor hil", "--port")]
    [InlineData("--sensor emulated:vl53l0x,hcsr04", "names 2 devices, and the model has 1 sensor")]
    [InlineData("--sensor emulated:vl53l0x,vl53l0x --model two-rangers", "would both read the same vl53l0x")]
    [InlineData("--sensor emulated:as5600 --model mpu6050", "[rate] needs a rate")]
    [InlineData("--sensor emulated:ads1115 --model demo", "reads in V and the model is in mm")]
    public void A_sensor_that_does_not_suit_is_explained(string options, string expected)
    {
        ToolResult result = Tool.Run(["run", .. options.Split(' ')]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_missing_bus_gets_the_command_that_turns_it_on()
    {
        var buses = new LinuxBuses(_scratch.Folder);
        Assert.Contains(
            "raspi-config nonint do_i2c 0",
            Assert.Throws<IOException>(() => buses.OpenI2c(1, 0x29)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains("no GPIO pins", Assert.Throws<IOException>(buses.OpenGpio).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_bus_that_may_not_be_opened_gets_the_command_that_joins_its_group()
    {
        // Opening a folder is refused in the same way, and to root as well.
        Directory.CreateDirectory(_scratch.PathOf("i2c-1"));
        Directory.CreateDirectory(_scratch.PathOf("gpiochip0"));
        var buses = new LinuxBuses(_scratch.Folder);
        Assert.Contains(
            "usermod -aG i2c",
            Assert.Throws<IOException>(() => buses.OpenI2c(1, 0x29)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "usermod -aG gpio",
            Assert.Throws<IOException>(buses.OpenGpio).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(
        "vl53l0x",
        "at address 0x29 on I2C bus 1. Check its power, SDA and SCL, and list what is there with: i2cdetect -y 1"
    )]
    [InlineData("as5600", "at address 0x36")]
    [InlineData("ads1115", "at address 0x48")]
    [InlineData("mpu6050", "at address 0x68")]
    [InlineData("hcsr04", "on GPIO 23 (trigger_pin) and 24 (echo_pin)")]
    public void A_chip_that_is_not_there_at_the_start_is_explained(string name, string expected)
    {
        var clock = new SimulatedClock();
        SensorDevice device = SensorChoice.Parse(name).Devices[0];
        Sensor sensor = Model.Example(name).Definition.Sensor;
        var buses = new EmulatedChip(device, sensor.Wiring, clock);
        buses.Chip.IsPlugged = false;
        Assert.Contains(
            $"No {name} answers {expected}",
            Assert.Throws<IOException>(() => new WiredSensor(device, sensor.Wiring, buses.Buses, clock)).Message,
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public void A_file_given_as_a_port_is_explained()
    {
        Skip.If(OperatingSystem.IsWindows(), "Ports are not files there.");
        Assert.Contains(
            "not a serial port",
            Assert.Throws<IOException>(() => SerialPorts.Open(_scratch.Write("log.csv", "1"), 9600)).Message,
            StringComparison.Ordinal
        );
    }
}
