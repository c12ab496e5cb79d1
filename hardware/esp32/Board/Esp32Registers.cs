using System;
using System.Device.I2c;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Firmware;

/// <summary>
/// Here a failed transfer does not throw and leaves the buffer as it was, so every result is checked. The platform
/// allocates in each one.
/// </summary>
internal sealed class Esp32Registers(I2cDevice device) : IRegisters
{
    private readonly byte[] _register = new byte[1];

    public bool TryRead(byte first, byte[] buffer, int count)
    {
        _register[0] = first;
        return device.WriteRead(_register, new SpanByte(buffer, 0, count)).Status == I2cTransferStatus.FullTransfer;
    }

    public bool TryWrite(byte[] message) => device.Write(message).Status == I2cTransferStatus.FullTransfer;
}
