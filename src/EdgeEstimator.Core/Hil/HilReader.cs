using System;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Hil;

/// <summary>Finds the sound lines of the link in a stream of bytes. Both ends use it.</summary>
internal sealed class HilReader(int mostWords)
{
    private const int ChecksumDigits = 4;

    private readonly byte[] _line = new byte[HilFrame.Length(mostWords)];
    private readonly long[] _words = new long[mostWords];
    private int _length;
    private bool _allDigits;

    public char Kind { get; private set; }

    public uint Number { get; private set; }

    public int WordCount { get; private set; }

    /// <summary>Lines that were torn, corrupt or not of this link.</summary>
    public long BadLines { get; private set; }

    public long Word(int index) => _words[index];

    public double Value(int index) => BitConverter.Int64BitsToDouble(_words[index]);

    /// <summary>
    /// Takes the next byte. True if it ends a sound line, whose parts can be had until the next line ends.
    /// </summary>
    public bool Take(byte next)
    {
        if (next == '\n')
        {
            int length = _length;
            _length = 0;
            bool sound = length > 0 && Parse(length);
            BadLines += sound || length == 0 ? 0 : 1;
            return sound;
        }

        // No sound line fills the buffer, so what does not fit can be let go.
        if (next != '\r' && _length < _line.Length)
        {
            _line[_length++] = next;
        }

        return false;
    }

    private bool Parse(int length)
    {
        int words = (length + 1 - HilFrame.Length(0)) / (1 + HilFrame.WordDigits);
        int star = length - ChecksumDigits - 1;
        if (length + 1 != HilFrame.Length(words) || _line[star] != '*' || _line[0] < 'A' || _line[0] > 'Z')
        {
            return false;
        }

        _allDigits = true;
        Kind = (char)_line[0];
        Number = (uint)Hex(1, HilFrame.NumberDigits);
        WordCount = words;
        for (int word = 0, at = 1 + HilFrame.NumberDigits; word < words; word++, at += 1 + HilFrame.WordDigits)
        {
            _allDigits &= _line[at] == ' ';
            _words[word] = Hex(at + 1, HilFrame.WordDigits);
        }

        return Hex(star + 1, ChecksumDigits) == LineBuilder.Checksum(_line, star) && _allDigits;
    }

    private long Hex(int start, int digits)
    {
        long value = 0;
        for (int at = start; at < start + digits; at++)
        {
            int character = _line[at];
            int digit =
                character >= '0' && character <= '9' ? character - '0'
                : character >= 'A' && character <= 'F' ? character - 'A' + 10
                : -1;
            _allDigits &= digit >= 0;
            value = (value << 4) | (long)(digit & 15);
        }

        return value;
    }
}
