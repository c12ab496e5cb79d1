using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using EdgeEstimator.Logs.Layouts;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Wire;

/// <summary>
/// Reads the numbers on a board's lines as they come, with the scanner that reads a log. It allocates only for a label that
/// it has not met before.
/// </summary>
internal sealed class NumberLine(int channels, ChannelNames names)
{
    public const int Longest = 1024;

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t,;:=>{}\"");
    private static readonly SearchValues<char> Letters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
    );

    private readonly char[] _text = new char[Longest];
    private readonly char[] _label = new char[Longest];
    private readonly LabelPaths _paths = new();
    private readonly ChannelPicker _picker = new(channels, names);
    private bool _hasHeardGga;

    /// <summary>Whether labels pick every reading, so that a line's shape need not earn trust.</summary>
    public bool GoesByLabels => _picker.GoesByLabels;

    /// <summary>The readings of the last sample that was complete.</summary>
    public ReadOnlySpan<double> Readings => _picker.Readings;

    public (string, string)? Contested => _picker.Contested;

    public LineOutcome Read(ReadOnlySpan<byte> bytes, out LineShape shape)
    {
        shape = default;
        Span<char> text = _text.AsSpan(
            0,
            (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetChars(bytes, _text)
        );
        text = LineReader.WithoutTerminalCodes(text);
        text.Replace('\t', ';');
        if (text.ContainsAnyInRange('\0', '\u001F'))
        {
            return LineOutcome.Unreadable;
        }

        _picker.BeginLine();
        if (names.Names is not [] && TakeFix(new NmeaSentence(text)))
        {
            return _picker.EndLine();
        }

        bool isPoint = InfluxPoint.IsPoint(text);
        FramedLine line = isPoint ? InfluxPoint.Split(text) : Unframed(text);
        if (names.AreAnchors && TakeRanges(line.Body))
        {
            return _picker.EndLine();
        }

        ReadOnlySpan<char> body = _paths.Qualify(line.Body);
        bool joinsCommas = CommaPairs.IsOneNumberWithUnit(body) || CommaPairs.AreBetweenSemicolons(body);
        if (!joinsCommas && names.Names is not [] && CommaPairs.AreInDoubt(body))
        {
            return LineOutcome.Unreadable;
        }

        char separator = body.Contains(';') ? ';' : ',';
        bool isRow = body.Contains(separator) && !body.ContainsAny(':', '=');
        bool isFullRow = isRow && !GoesByLabels && body.Count(separator) + 1 == channels;
        var words = default(ShapeBuilder);
        AddWords(ref words, line.Name);
        int end = 0;
        var scanner = new LabelScanner(body, joinsCommas);
        while (scanner.MoveNext())
        {
            body.Overlaps(scanner.Value, out int start);
            bool isNumber = Numbers.TryParse(scanner.Value, null, out double value, out string? unit);
            bool isStamp =
                body[..start] is [.., '(' or '[']
                && body[(start + scanner.Value.Length)..] is [')' or ']', _, ..]
                && !scanner.IsMarked;
            if (!scanner.Value.IsEmpty && (isNumber ? !isStamp : IsNoReading(scanner.Value)))
            {
                AddWords(ref words, body[end..start]);
                AddEmptyCells(ref words, isFullRow ? body[end..start] : default, separator, end == 0 ? 0 : 1);
                _picker.Add(
                    isPoint && GoesByLabels ? Joined(line.Name, scanner.Label) : scanner.Label,
                    scanner.Ordinal,
                    value,
                    unit,
                    isRow ? body[..start].Count(separator) + 1 : 0
                );
                words.AddNumber(unit, _picker.HasEnough);
                end = start + scanner.Value.Length;
            }
        }

        AddWords(ref words, body[end..]);
        AddEmptyCells(ref words, isFullRow ? body[end..] : default, separator, 0);
        shape = words.Shape;
        return _picker.EndLine();
    }

    /// <summary>A receiver gives each fix in several sentences, of which one kind is taken, as in a log.</summary>
    private bool TakeFix(NmeaSentence sentence)
    {
        _hasHeardGga |= sentence.Kind is "GGA";
        if ((sentence.Kind is "GGA" || (sentence.Kind is "RMC" && !_hasHeardGga)) && sentence.IsSound)
        {
            _picker.Add("latitude", 1, sentence.Latitude, null);
            _picker.Add("longitude", 1, sentence.Longitude, null);
            _picker.Add("altitude", 1, sentence.Altitude, null);
        }

        return !sentence.Kind.IsEmpty && GoesByLabels;
    }

    /// <summary>An anchor's range is the first number after its name, which may be a label, a value or a cell.</summary>
    private bool TakeRanges(ReadOnlySpan<char> body)
    {
        string? anchor = null;
        bool hasAny = false;
        int nameEnd = 0;
        foreach (Range range in body.SplitAny(Separators))
        {
            ReadOnlySpan<char> word = range.Start.Value < nameEnd ? default : body[range],
                rest = word.IsEmpty ? default : body[range.Start..];
            if (
                anchor is not null
                && (Numbers.TryParse(word, DecimalMark.Point, out double value, out _) || IsNaN(word))
            )
            {
                _picker.Add(anchor, 1, IsNaN(word) ? double.NaN : value, null);
                (anchor, hasAny) = (null, true);
                continue;
            }

            // A name that is a number could be any other number too, once a range has come.
            foreach (string name in names.Names)
            {
                if (
                    rest.StartsWith(name, StringComparison.OrdinalIgnoreCase)
                    && (rest.Length == name.Length || Separators.Contains(rest[name.Length]))
                    && range.Start.Value + name.Length > nameEnd
                    && !(hasAny && Numbers.IsNumber(name) && rest[name.Length..] is not [':' or '=' or '"', ..])
                )
                {
                    (anchor, nameEnd) = (name, range.Start.Value + name.Length);
                }
            }
        }

        return hasAny;
    }

    /// <summary>In a row with a cell for each of several channels, an empty one is a reading that is missing.</summary>
    private void AddEmptyCells(ref ShapeBuilder words, ReadOnlySpan<char> between, char separator, int usual)
    {
        for (
            int empty = between.Count(separator) - usual;
            empty > 0 && !between.ContainsAnyExcept(separator, ' ');
            empty--
        )
        {
            _picker.Add(default, 0, double.NaN, null);
            words.AddNumber(default, _picker.HasEnough);
        }
    }

    /// <summary>A point's field is named after its series, so that two sensors are not taken for one.</summary>
    private ReadOnlySpan<char> Joined(ReadOnlySpan<char> series, ReadOnlySpan<char> field)
    {
        _label.AsSpan().TryWrite($"{series} {field}", out int length);
        _label.AsSpan(0, length).Replace(',', ' ');
        return _label.AsSpan(0, length);
    }

    private FramedLine Unframed(Span<char> text)
    {
        int prefix = LoggerPrefix.LengthIn(text);
        return new FramedLine
        {
            Name = text[..prefix],
            Body = LoggerPrefix.IsBootMessage(text)
                ? default
                : LineFrame.WithoutAccuracy(
                    GoesByLabels && LabelPaths.IsItem(text) ? text : SplitNumbers.JoinInPlace(text[prefix..])
                ),
        };
    }

    /// <summary>A word such as "none" may be no more than a status, unless its label has been asked for.</summary>
    private bool IsNoReading(ReadOnlySpan<char> value) => GoesByLabels ? Numbers.IsNoReading(value) : IsNaN(value);

    private static bool IsNaN(ReadOnlySpan<char> word) =>
        word.TrimStart("+-") is "null" or "ovf" or "inf"
        || word.TrimStart("+-").Equals("nan", StringComparison.OrdinalIgnoreCase);

    /// <summary>The scanner passes over a bare "nan", and a number that touches a unit which it does not know.</summary>
    private void AddWords(ref ShapeBuilder words, ReadOnlySpan<char> text)
    {
        foreach (Range range in text.SplitAny(Separators))
        {
            ReadOnlySpan<char> word = text[range],
                unit = word[(word.LastIndexOfAnyExcept(Letters) + 1)..];
            double value = double.NaN;
            if (
                IsNaN(word)
                || (
                    !unit.IsEmpty
                    && double.TryParse(
                        word[..^unit.Length],
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out value
                    )
                )
            )
            {
                _picker.Add(default, 0, value, null);
                words.AddNumber(double.IsNaN(value) ? default : unit, _picker.HasEnough);
            }
            else
            {
                words.AddWord(word, _picker.HasEnough);
            }
        }
    }
}
