using System.Globalization;
using System.Text;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Logs;

/// <summary>
/// One readable serial line whose checksum holds: key=value fields, a star and four hexadecimal digits.
/// </summary>
public sealed class TelemetryLine
{
    /// <summary>Far more than the largest model writes.</summary>
    private const int LongestLine = 8192;

    private const string Opening = "seq=";
    private const int TailLength = LineBuilder.ChecksumLength - 1;

    private readonly Dictionary<string, string> _texts;
    private string _text = "";

    private TelemetryLine(List<string> keys, Dictionary<string, string> texts)
    {
        Keys = keys;
        _texts = texts;
    }

    /// <summary>Counts the board's ticks from 0.</summary>
    public uint Sequence { get; private init; }

    /// <summary>Seconds since the board's first tick.</summary>
    public double Time { get; private init; }

    /// <summary>What became of the reading.</summary>
    public SampleStatus Status { get; private init; }

    /// <summary>Why the sample is missing, if it is.</summary>
    public MissingCause Cause => FindWord<MissingCause>(Text("cause"), Words.Of) ?? MissingCause.None;

    /// <inheritdoc cref="Estimator.IsStale" />
    public bool IsStale => Text("stale") == "1";

    /// <inheritdoc cref="Estimator.HasFault" />
    public bool HasFault => Text("fault") == "1";

    /// <summary>N, if the board publishes only every Nth tick besides resets and faults; else 1.</summary>
    public int Every =>
        int.TryParse(Text(Words.OneIn), CultureInfo.InvariantCulture, out int every) && every > 1 ? every : 1;

    /// <summary>Every key, in the order of the line.</summary>
    public IReadOnlyList<string> Keys { get; }

    /// <summary>The keys of the readings, one a channel.</summary>
    public IEnumerable<string> ReadingKeys => Keys.Where(IsReadingKey);

    /// <summary>The estimated quantities, which are the keys that come with a deviation.</summary>
    public IEnumerable<string> StateNames => Keys.Where(key => _texts.ContainsKey(Words.Deviation(key)));

    /// <summary>Whether a key or a column is named as this tool names a reading.</summary>
    internal static bool IsReadingKey(string key) =>
        key.StartsWith("reading", StringComparison.Ordinal)
        && key.AsSpan("reading".Length) is [] or [>= '1' and <= '9'] or ['1', >= '0' and <= '6'];

    /// <summary>Reads a line as it came from a port. Null if it is torn, corrupt or not telemetry.</summary>
    public static TelemetryLine? Parse(ReadOnlySpan<byte> line) => Parse(Encoding.Latin1.GetString(line));

    /// <summary>
    /// Reads a line, passing over a terminal's time stamp or a torn line before it. Null if it is torn,
    /// corrupt or not telemetry.
    /// </summary>
    public static TelemetryLine? Parse(ReadOnlySpan<char> line)
    {
        line = line.TrimEnd();
        int start = LastOpening(line);
        if (start < 0 || !HasSoundChecksum(line[start..]))
        {
            return null;
        }

        ReadOnlySpan<char> body = line[start..^TailLength];
        var keys = new List<string>();
        var texts = new Dictionary<string, string>();
        foreach (Range range in body.Split(' '))
        {
            ReadOnlySpan<char> field = body[range];
            int equals = field.IndexOf('=');
            if (equals < 1)
            {
                return null;
            }

            keys.Add(field[..equals].ToString());
            if (!texts.TryAdd(keys[^1], field[(equals + 1)..].ToString()))
            {
                return null;
            }
        }

        double time = ToNumber(texts.GetValueOrDefault("time"));
        return
            uint.TryParse(texts["seq"], NumberStyles.None, CultureInfo.InvariantCulture, out uint sequence)
            && double.IsFinite(time)
            && FindWord<SampleStatus>(texts.GetValueOrDefault("status"), Words.Of) is { } status
            ? new TelemetryLine(keys, texts)
            {
                _text = line[start..].ToString(),
                Sequence = sequence,
                Time = time,
                Status = status,
            }
            : null;
    }

    /// <summary>A field as it was written; null if the line has none of that key.</summary>
    public string? Text(string key) => _texts.GetValueOrDefault(key);

    /// <summary>A field's number; NaN for "nan", and if the line has no such field.</summary>
    public double Number(string key) => ToNumber(Text(key));

    /// <summary>The standard deviation of a state's estimate; NaN if the line has none.</summary>
    public double Deviation(string state) => Number(Words.Deviation(state));

    /// <summary>What became of one channel's reading; null unless the board fuses several sensors.</summary>
    public SampleStatus? StatusOf(int channel) => FindWord<SampleStatus>(Text(Words.Status(channel)), Words.Of);

    /// <summary>The line as it was sent, with its checksum and without whatever stood before it.</summary>
    public override string ToString() => _text;

    private static double ToNumber(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    /// <summary>
    /// Where the last line begins. A state whose name ends in "seq" is told from the opening by what follows it.
    /// </summary>
    private static int LastOpening(ReadOnlySpan<char> line)
    {
        int time = line.LastIndexOf(" time=");
        return time < 0 ? -1 : line[..time].LastIndexOf(Opening);
    }

    private static bool HasSoundChecksum(ReadOnlySpan<char> line)
    {
        // Fletcher-16 cannot tell a byte of 0 from one of 255, nor see either at the start, so only
        // printable text is taken.
        if (
            line.Length is <= TailLength or > LongestLine
            || line[^TailLength] != '*'
            || line.ContainsAnyExceptInRange(' ', '~')
        )
        {
            return false;
        }

        byte[] body = new byte[line.Length - TailLength];
        Encoding.ASCII.GetBytes(line[..body.Length], body);
        return int.TryParse(
                line[(body.Length + 1)..],
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out int written
            )
            && written == LineBuilder.Checksum(body, body.Length);
    }

    private static T? FindWord<T>(string? word, Func<T, string> spell)
        where T : struct, Enum
    {
        foreach (T value in Enum.GetValues<T>())
        {
            if (spell(value) == word)
            {
                return value;
            }
        }

        return null;
    }
}
