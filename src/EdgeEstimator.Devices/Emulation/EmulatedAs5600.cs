using EdgeEstimator.Maths;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>An AS5600's status and angle registers. A failed measurement is a missing magnet.</summary>
internal sealed class EmulatedAs5600() : EmulatedI2cChip(0x36)
{
    private const byte MagnetDetected = 0x20;
    private const byte MagnetTooWeak = 0x10;

    /// <summary>Stands for the noise in the angle registers when there is no magnet.</summary>
    private const int Nonsense = 0x0ABC;

    protected override void LosePower() { }

    protected override void ReadRegisters(byte first, Span<byte> values)
    {
        bool hasMagnet = !double.IsNaN(Value);
        int steps = hasMagnet ? (int)Math.Round(Circle.Wrap(Value, 0, 360) * 4096 / 360) % 4096 : Nonsense;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (first + i) switch
            {
                0x0B => hasMagnet ? MagnetDetected : MagnetTooWeak,
                0x0C or 0x0E => (byte)(steps >> 8),
                0x0D or 0x0F => (byte)steps,
                _ => 0,
            };
        }
    }

    protected override void WriteRegisters(byte first, ReadOnlySpan<byte> values)
    {
        if (!values.IsEmpty)
        {
            throw new NotSupportedException(
                "Writes to an AS5600 are not emulated: some of them are burnt in for ever."
            );
        }
    }
}
