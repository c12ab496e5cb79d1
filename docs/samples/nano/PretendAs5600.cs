using EdgeEstimator.Sensors;

namespace Samples;

/// <summary>The registers of an AS5600 whose magnet turns by 16 of its 4,096 steps between readings.</summary>
internal sealed class PretendAs5600 : IRegisters
{
    private const byte Status = 0x0B;
    private const byte MagnetDetected = 0x20;

    private int _steps;

    public bool TryRead(byte first, byte[] buffer, int count)
    {
        _steps = (_steps + (first == Status ? 16 : 0)) % 4096;
        buffer[0] = first == Status ? MagnetDetected : (byte)(_steps >> 8);
        buffer[1] = (byte)_steps;
        return true;
    }

    public bool TryWrite(byte[] message) => true;
}
