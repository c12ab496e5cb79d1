using System.Device.Gpio;
using System.Device.I2c;
using System.IO.Ports;
using System.Threading;
using EdgeEstimator.Sensors;
using nanoFramework.Hardware.Esp32;
#if !WITHOUT_VL53L0X
using Iot.Device.Vl53L0X;
#endif

namespace EdgeEstimator.Firmware;

/// <summary>
/// The ESP32's timer, UART, I2C bus and pulse counter. Each is opened on first use, under the supervisor's guard.
/// </summary>
internal sealed class Esp32Board : IBoard
{
    /// <summary>
    /// Each named polarity counts edges of A in one direction only, so a bouncing contact would drift.
    /// A value outside the enumeration has the firmware count none of them, which leaves both edges of B, signed by A.
    /// </summary>
    private const GpioPulsePolarity NoEdgesOfA = (GpioPulsePolarity)3;

    private readonly I2cDevice?[] _i2c = new I2cDevice?[128];
    private SerialPort? _uart;
    private bool _hasI2cPins;
    private GpioPulseCounter? _counter;

    public long Microseconds => (long)HighResTimer.GetCurrent();

    private SerialPort Uart => _uart ??= OpenUart();

    public void Nap() => Thread.Sleep(1);

    public void Write(byte[] bytes, int offset, int count) => Uart.Write(bytes, offset, count);

    public int Read(byte[] buffer)
    {
        // A read waits until it has all that was asked for.
        int waiting = Uart.BytesToRead;
        return waiting == 0 ? 0 : Uart.Read(buffer, 0, waiting < buffer.Length ? waiting : buffer.Length);
    }

    public IRegisters OpenI2c(int address)
    {
        if (!_hasI2cPins)
        {
            Configuration.SetPinFunction(Settings.I2cDataPin, DeviceFunction.I2C1_DATA);
            Configuration.SetPinFunction(Settings.I2cClockPin, DeviceFunction.I2C1_CLOCK);
            _hasI2cPins = true;
        }

        return new Esp32Registers(_i2c[address] ??= I2cDevice.Create(new I2cConnectionSettings(1, address)));
    }

    public void CalibrateRanger()
    {
#if !WITHOUT_VL53L0X
        // The binding starts out in long range.
        var binding = new Vl53L0X(_i2c[Vl53l0xChip.Address]);
        bool isLongRange = Settings.RangerMode == Vl53l0xMode.LongRange;
        if (!isLongRange)
        {
            binding.Precision = Precision.ShortRange;
        }
#endif
    }

    public long ReadEncoder() => 2 * (_counter ??= StartCounter()).Read().Count;

    private static SerialPort OpenUart()
    {
        Configuration.SetPinFunction(Settings.TransmitPin, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(Settings.ReceivePin, DeviceFunction.COM2_RX);
        var uart = new SerialPort("COM2", Settings.Baud);
        uart.Open();
        return uart;
    }

    private static GpioPulseCounter StartCounter()
    {
        var counter = new GpioPulseCounter(Settings.EncoderPinA, Settings.EncoderPinB) { Polarity = NoEdgesOfA };
        counter.Start();
        return counter;
    }
}
