using EdgeEstimator.Firmware;
using EdgeEstimator.Generated;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Tests.Esp32;

/// <summary>
/// A board for the firmware that compiles for .NET and for nanoCLR. Its clock moves whenever it is read, its
/// naps end on 10 ms ticks, its UART has the real one's queue, and its chips see 500 mm, 90 degrees, 40 counts
/// and a tilt of 45 degrees.
/// </summary>
internal sealed class ScriptedBoard(string input, int failingWrite) : IBoard, IRegisters
{
    private readonly char[] _sent = new char[20_000];
    private int _sentCount;
    private int _inputRead;
    private int _writes;
    private long _now;
    private long _idleAt;
    private bool _isRanging;

    public long Microseconds => _now += 200;

    /// <summary>Writes that the real UART would have blocked in.</summary>
    public int BlockedWrites { get; private set; }

    /// <summary>
    /// Until this time the chips answer nothing. With it set, a nap takes real time, so that the other
    /// thread gets its turn.
    /// </summary>
    public long UnpluggedUntil { get; set; }

    public string Sent => new(_sent, 0, _sentCount);

    /// <summary>Runs the firmware, and returns what it sent on the UART.</summary>
    public string Run(Source source, int samples) => Run(new[] { source }, samples, () => new ModelFilter());

    public string Run(Source[] sources, int samples, EstimatorFactory createEstimator)
    {
        new Supervisor(this, sources, createEstimator).Run(samples);
        return Sent;
    }

    public void Nap()
    {
        _now += 10_000 - (_now % 10_000);
        if (UnpluggedUntil > 0)
        {
            System.Threading.Thread.Sleep(20);
        }
    }

    public void Write(byte[] bytes, int offset, int count)
    {
        if (++_writes == failingWrite)
        {
            throw new System.IO.IOException("injected");
        }

        _idleAt = (_idleAt < _now ? _now : _idleAt) + (count * 10_000_000L / Settings.Baud);
        BlockedWrites += (_idleAt - _now) * Settings.Baud / 10_000_000 > 128 ? 1 : 0;
        for (int i = 0; i < count; i++)
        {
            _sent[_sentCount++] = (char)bytes[offset + i];
        }
    }

    /// <summary>Gives a few bytes at a time, and like a host waits until the answer has left.</summary>
    public int Read(byte[] buffer)
    {
        int count = 0;
        while (count < 7 && _inputRead < input.Length && _idleAt <= _now)
        {
            buffer[count++] = (byte)input[_inputRead++];
        }

        return count;
    }

    public IRegisters OpenI2c(int address) => this;

    public void CalibrateRanger() => _isRanging = true;

    public long ReadEncoder() => 40;

    public bool TryRead(byte first, byte[] buffer, int count)
    {
        buffer[0] = first switch
        {
            0xC0 => 0xEE,
            0x13 => (byte)(_isRanging ? 4 : 0),
            0x14 => 11 << 3,
            0x0B => 0x20,
            0x0C => 0x04,
            0x75 => 0x68,
            0x3A => 1,
            _ => 0,
        };
        buffer[1] = 0;
        if (count == 12)
        {
            buffer[10] = 500 >> 8;
            buffer[11] = 500 & 0xFF;
        }

        if (count == 15)
        {
            // Gravity lies along Y and Z alike, and the gyro reads 64 steps.
            buffer[3] = buffer[5] = 0x16;
            buffer[10] = 64;
        }

        return _now >= UnpluggedUntil;
    }

    public bool TryWrite(byte[] message) => true;
}
