using System;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Hil;

/// <summary>
/// Writes the lines of the hardware-in-the-loop link: a letter, a sample number of 8 hexadecimal digits, words of 16
/// with a space before each, and the checksum. Numbers travel as their bits, so nothing is rounded.
/// </summary>
internal sealed class HilFrame(int mostWords)
{
    /// <summary>From the host: forget everything, and expect this number next.</summary>
    public const char Hello = 'H';

    /// <summary>
    /// The answer to that: the version, the fingerprint, and the counts of channels, inputs and states. A board that
    /// computes in floats adds their binary digits.
    /// </summary>
    public const char Model = 'M';

    /// <summary>From the host: the readings, then the inputs.</summary>
    public const char Sample = 'S';

    /// <summary>The answer to that: the outcome, then each state and its deviation.</summary>
    public const char Estimate = 'E';

    /// <summary>The answer to a sample that is out of turn, as every sample is after the board has restarted.</summary>
    public const char Refusal = 'R';

    public const int Version = 1;
    public const int ModelWords = 5;
    public const int NumberDigits = 8;
    public const int WordDigits = 16;

    public const int StatusMask = 0x0F;
    public const int Stale = 0x10;
    public const int Fault = 0x20;

    private readonly LineBuilder _line = new(Length(mostWords));

    /// <summary>The bytes in a line of so many words, with its line feed.</summary>
    public static int Length(int words) => 1 + NumberDigits + (words * (1 + WordDigits)) + LineBuilder.ChecksumLength;

    public static int SampleWords(ModelInfo info) => info.ChannelCount + info.InputCount;

    /// <summary>Room for either of a board's answers.</summary>
    public static int AnswerWords(ModelInfo info) => info.StateCount > 2 ? EstimateWords(info) : ModelWords + 1;

    public static int EstimateWords(ModelInfo info) => 1 + (2 * info.StateCount);

    /// <summary>The status and the flags in one word.</summary>
    public static int Outcome(SampleStatus status, Estimator estimator) =>
        (int)status | (estimator.IsStale ? Stale : 0) | (estimator.HasFault ? Fault : 0);

    public void Begin(char kind, uint number)
    {
        _line.Append(kind);
        _line.AppendHex(number, NumberDigits);
    }

    public void AddWord(long word)
    {
        _line.Append(' ');
        _line.AppendHex(word, WordDigits);
    }

    public void AddValue(double value) => AddWord(BitConverter.DoubleToInt64Bits(value));

    public void SendTo(ILineSink sink) => _line.SendWithChecksumTo(sink);
}
