using EdgeEstimator.Devices.Systems;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Systems;

public sealed class HostSystemTests
{
    [Theory]
    [InlineData("linux", "/dev/ttyUSB0")]
    [InlineData("macos", "/dev/cu.usbserial-1")]
    [InlineData("macos", "/dev/tty.usbserial-1")]
    [InlineData("windows", "COM3")]
    public void A_port_keeps_its_speed_raises_DTR_once_and_never_resets_an_ESP32(string system, string name)
    {
        var fake = new FakeSystem(system, name);
        using (Stream port = fake.Host().OpenPort(name, 115200))
        {
            Assert.Equal((115200, true, true, 1), (fake.Baud, fake.Dtr, fake.Rts, fake.UnoResets));
            Assert.Equal(0, port.Read(new byte[1], 0, 1));
        }

        Assert.Equal((false, 0), (fake.IsOpen, fake.Esp32Resets));
    }

    [Theory]
    [InlineData("linux", "/dev/pts/3")]
    [InlineData("macos", "/dev/ttys003")]
    [InlineData("windows", "COM9")]
    public void A_port_without_modem_lines_opens_too(string system, string name)
    {
        var fake = new FakeSystem(system, name) { HasModemLines = false };
        using Stream port = fake.Host().OpenPort(name, 57600);
        Assert.Equal((true, 57600), (fake.IsOpen, fake.Baud));
    }

    [Theory]
    [InlineData("does nothing")]
    [InlineData("throws")]
    public void An_unplugged_port_on_Windows_is_closed_quietly(string closing)
    {
        var fake = new FakeSystem("windows", "COM3");
        Stream port = fake.Host().OpenPort("COM3", 115200);
        fake.Unplugging = closing;
        port.Dispose();
        Assert.False(fake.IsOpen);
    }

    [Fact]
    public void macOS_lists_and_opens_the_call_out_name()
    {
        var fake = new FakeSystem("macos", "/dev/tty.usbmodem1", "/dev/cu.usbmodem1");
        fake.Host().OpenPort("/dev/tty.usbmodem1", 9600).Dispose();
        Assert.Equal(["/dev/cu.usbmodem1", "/dev/cu.usbmodem1"], [fake.Opened!, .. fake.Host().ListPorts()]);
    }

    [Theory]
    [InlineData("windows", "COM4", 0, "no such port.*\n.* are COM3, COM10\\.$")]
    [InlineData("windows", "COM3", 16, "in use. Close other serial monitors.\n")]
    [InlineData("linux", "/dev/ttyUSB9", 0, "no such device.*\n.* are COM3, COM10\\.$")]
    [InlineData("linux", "COM3", 13, "permission.*dialout")]
    [InlineData("linux", "COM3", 16, "in use")]
    [InlineData("linux", "COM3", 22, "Refused. Check .* baud rate")]
    [InlineData("macos", "COM3", 13, "permission. Check the owner")]
    public void A_port_that_cannot_be_opened_is_explained_and_the_others_are_listed(
        string system,
        string name,
        int errno,
        string expected
    )
    {
        var fake = new FakeSystem(system, "COM10", "COM3") { Refusal = errno };
        Assert.Matches(expected, Assert.Throws<IOException>(() => fake.Host().OpenPort(name, 9600)).Message);
        Assert.False(fake.IsOpen);
    }

    [Theory]
    [InlineData("linux", true, 0)]
    [InlineData("macos", true, 0)]
    [InlineData("windows", true, 0)]
    [InlineData("windows", false, 1000)]
    public void A_period_of_ten_milliseconds_is_kept(string system, bool hasFineTimer, long latest)
    {
        var fake = new FakeSystem(system) { HasFineTimer = hasFineTimer };
        HostSystem host = fake.Host();
        host.WakePunctually();
        for (long due = 10_300; due < 1_000_000; due += 10_000)
        {
            while (fake.Microseconds < due)
            {
                host.Wait(due - fake.Microseconds);
            }

            Assert.InRange(fake.Microseconds - due, 0, latest);
        }
    }

    [Fact]
    public void The_ports_command_prints_the_names_or_says_that_there_are_none()
    {
        ToolResult result = Tool.Run("ports");
        string[] ports = HostSystem.Current.ListPorts();
        Assert.Equal((0, string.Concat(ports.Select(port => port + "\n"))), (result.ExitCode, result.Output));
        Assert.Equal(ports.Length == 0, result.Error.Contains("No serial port", StringComparison.Ordinal));
    }
}
