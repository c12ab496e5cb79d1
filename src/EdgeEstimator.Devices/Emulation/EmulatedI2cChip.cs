using System.Device.I2c;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>
/// What chips on I2C share: a write's first byte picks the register, and a chip that is not there fails
/// as it does on Linux.
/// </summary>
internal abstract class EmulatedI2cChip(int address) : I2cDevice, IEmulatedChip
{
    private readonly Lock _gate = new();
    private bool _isPlugged = true;
    private byte _pointer;

    public override I2cConnectionSettings ConnectionSettings { get; } = new(1, address);

    public bool IsPlugged
    {
        get => _isPlugged;
        set
        {
            lock (_gate)
            {
                if (_isPlugged && !value)
                {
                    LosePower();
                }

                _isPlugged = value;
            }
        }
    }

    /// <summary>Transfers so far, failed ones too.</summary>
    public long Transfers { get; private set; }

    /// <summary>
    /// Called before each transfer, to inject a fault: it may throw, unplug the chip or let time pass.
    /// </summary>
    public Action? BeforeTransfer { get; set; }

    protected double Value { get; private set; } = double.NaN;

    public void Sense(double value) => Value = value;

    public override void Read(Span<byte> buffer) => WriteRead([], buffer);

    public override void Write(ReadOnlySpan<byte> buffer) => WriteRead(buffer, []);

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        lock (_gate)
        {
            Transfers++;
            BeforeTransfer?.Invoke();
            if (!_isPlugged)
            {
                throw new IOException("The chip did not acknowledge.");
            }

            if (!writeBuffer.IsEmpty)
            {
                _pointer = writeBuffer[0];
                WriteRegisters(_pointer, writeBuffer[1..]);
            }

            if (!readBuffer.IsEmpty)
            {
                ReadRegisters(_pointer, readBuffer);
            }
        }
    }

    protected abstract void LosePower();

    protected abstract void ReadRegisters(byte first, Span<byte> values);

    protected abstract void WriteRegisters(byte first, ReadOnlySpan<byte> values);
}
