namespace EdgeEstimator.Sensors;

/// <summary>
/// One chip on an I2C bus. A failed transfer returns false on every board, whether its platform throws or says nothing.
/// </summary>
public interface IRegisters
{
    /// <summary>Fills the first bytes of the buffer from a register onward.</summary>
    bool TryRead(byte first, byte[] buffer, int count);

    /// <summary>Sends a register's number and then its value.</summary>
    bool TryWrite(byte[] message);
}
