namespace EdgeEstimator.Sensors;

/// <summary>Reads an AS5600 magnetic angle sensor in degrees, from 0 up to 360. It never writes to the chip.</summary>
public sealed class As5600Chip(IRegisters registers) : IChip
{
    /// <summary>Its usual address on the I2C bus.</summary>
    public const int Address = 0x36;

    private const byte Status = 0x0B;

    /// <summary>The angle before any zero position, span or hysteresis that was programmed into the chip.</summary>
    private const byte RawAngle = 0x0C;

    private const int MagnetDetected = 0x20;
    private const int StepsInTurn = 4096;

    private readonly byte[] _buffer = new byte[2];

    /// <inheritdoc />
    public bool TryStart() => registers.TryRead(Status, _buffer, 1);

    /// <inheritdoc />
    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        byte[] buffer = _buffer;
        if (!registers.TryRead(Status, buffer, 1))
        {
            return MissingCause.BusError;
        }

        // With no magnet the angle register holds noise.
        if ((buffer[0] & MagnetDetected) == 0)
        {
            return MissingCause.NoTarget;
        }

        if (!registers.TryRead(RawAngle, buffer, 2))
        {
            return MissingCause.BusError;
        }

        // A chip that lets go of the bus in mid-transfer leaves ones in the unused bits.
        int steps = (buffer[0] << 8) | buffer[1];
        if (steps >= StepsInTurn)
        {
            return MissingCause.Invalid;
        }

        readings[0] = steps * (360.0 / StepsInTurn);
        return MissingCause.None;
    }
}
