using System.Device.I2c;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>Gives the portable readers an I2C device of System.Device.Gpio. Only a failed transfer allocates.</summary>
internal sealed class I2cRegisters(I2cDevice device) : IRegisters
{
    public bool TryRead(byte first, byte[] buffer, int count)
    {
        try
        {
            device.WriteRead(new ReadOnlySpan<byte>(in first), buffer.AsSpan(0, count));
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    public bool TryWrite(byte[] message)
    {
        try
        {
            device.Write(message);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
