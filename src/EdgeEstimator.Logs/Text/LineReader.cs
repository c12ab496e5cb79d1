using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.RegularExpressions;

namespace EdgeEstimator.Logs.Text;

/// <summary>
/// Reads lines of any encoding and line end in bounded memory. The first ones are kept, so that they can be studied
/// and then read again.
/// </summary>
internal sealed partial class LineReader
{
    private const int LongestLine = 1 << 20;
    private const int BlockSize = 1 << 16;
    private const int EncodingSample = 4096;
    private const int HeadLinesWithDigits = 500;
    private const int LargestHead = 1 << 21;
    private const int LongestQuotedCell = 2000;

    private static readonly SearchValues<char> Invisible = SearchValues.Create("\u001A\u001B\uFEFF\u200B\u200E\u200F");

    /// <summary>What zeros, and the 0xFF of erased flash, become in each encoding.</summary>
    private static readonly SearchValues<char> Filler = SearchValues.Create("\0\u00FF\uFFFD\uFFFF");

    private readonly Stream _stream;
    private readonly string _source;
    private readonly long _origin;
    private readonly byte[] _bytes = new byte[BlockSize];
    private readonly char[] _chars = new char[LongestLine + LongestQuotedCell + (2 * BlockSize)];
    private readonly List<Line> _head = [];
    private Decoder _decoder;
    private char _lastDecoded;
    private int _start;
    private int _end;
    private int _nextOfHead;
    private long _linesRead;
    private long _bytesRead;
    private bool _streamEnded;
    private bool _afterReturn;
    private bool _repeats;
    private Line _current;

    public LineReader(Stream stream, string source)
    {
        _stream = stream;
        _source = source;
        _origin = stream.CanSeek ? stream.Position : 0;
        ReadHead();
    }

    public IEnumerable<string> Head => _head.Select(line => line.Text.ToString());

    public bool HeadIsAll { get; private set; }

    public bool IsAtStart => _nextOfHead == 0;

    /// <summary>Whether the next line is one of those that were kept, and so needs no wait.</summary>
    public bool IsInHead => _nextOfHead < _head.Count;

    public bool CanRestart => _stream.CanSeek;

    /// <summary>The share that has been read; null for a pipe.</summary>
    public double? Progress => _stream.CanSeek && _stream.Length > 0 ? (double)_bytesRead / _stream.Length : null;

    /// <summary>The present line, without its end. It holds until the next is read.</summary>
    public ReadOnlySpan<char> Text => _current.Text.Span;

    public long Number => _current.Number;

    /// <summary>False for a last line that has no line end, and so may have been cut.</summary>
    public bool IsEnded => _current.IsEnded;

    /// <summary>While this is set, the head is all that there is to read.</summary>
    public bool StopsAfterHead { get; set; }

    /// <summary>Called before each read of the stream, which may wait for a live source.</summary>
    public Action? Waiting { get; set; }

    /// <summary>Takes colours and invisible marks out of a line, where it lies.</summary>
    public static Span<char> WithoutTerminalCodes(Span<char> line)
    {
        int kept = 0;
        Span<char> rest = line;
        while (rest.IndexOfAny(Invisible) is >= 0 and int at)
        {
            Regex.ValueMatchEnumerator codes = TerminalCodes().EnumerateMatches(rest[at..]);
            int length = codes.MoveNext() ? codes.Current.Length : 1;
            rest[..at].CopyTo(line[kept..]);
            kept += at;
            rest = rest[(at + length)..];
        }

        rest.CopyTo(line[kept..]);
        return line[..(kept + rest.Length)];
    }

    public bool MoveNext()
    {
        if (_repeats)
        {
            _repeats = false;
            return true;
        }

        if (_nextOfHead < _head.Count)
        {
            _current = _head[_nextOfHead++];
            return true;
        }

        return !StopsAfterHead && ReadFresh();
    }

    /// <summary>Makes the next move stay on the present line.</summary>
    public void PutBack() => _repeats = true;

    /// <summary>Goes back to the first line. Nothing beyond the head may have been read.</summary>
    public void Rewind() => _nextOfHead = 0;

    /// <summary>Goes back to the first line of a file, from anywhere.</summary>
    public void Restart()
    {
        _stream.Position = _origin;
        _head.Clear();
        _linesRead = _bytesRead = _start = _end = _nextOfHead = 0;
        _afterReturn = _repeats = false;
        ReadHead();
    }

    [GeneratedRegex(@"\x1B\[[0-9;?]*[A-Za-z]|[\x1A\x1B\uFEFF\u200B\u200E\u200F]+")]
    private static partial Regex TerminalCodes();

    [MemberNotNull(nameof(_decoder))]
    private void ReadHead()
    {
        int length = _stream.ReadAtLeast(_bytes.AsSpan(0, EncodingSample), EncodingSample, throwOnEndOfStream: false);
        _decoder = Encodings.Detect(_bytes.AsSpan(0, length), _source).GetDecoder();
        Decode(length);

        int withDigits = 0,
            size = 0;
        while (withDigits < HeadLinesWithDigits && size < LargestHead && ReadFresh())
        {
            _head.Add(_current with { Text = _current.Text.ToString().AsMemory() });
            withDigits += Text.ContainsAnyInRange('0', '9') && !SaysNothingYet(Text) ? 1 : 0;
            size += Text.Length + 8;
        }

        HeadIsAll = _streamEnded && _start == _end;
    }

    /// <summary>A satellite receiver talks for minutes before it has a fix, and only a fix shows the log's form.</summary>
    private static bool SaysNothingYet(ReadOnlySpan<char> line) =>
        line.Contains("$G", StringComparison.Ordinal)
        && !line.Contains(",N,", StringComparison.Ordinal)
        && !line.Contains(",S,", StringComparison.Ordinal)
        && line.Contains('*');

    private bool ReadFresh()
    {
        if (_afterReturn && (_start < _end || Fill()) && _chars[_start] == '\n')
        {
            _start++;
        }

        _afterReturn = false;
        int length = FindLineEnd(0);
        if (_start == _end)
        {
            return false;
        }

        long number = ++_linesRead;
        if (_chars.AsSpan(_start, length).Count('"') % 2 == 1)
        {
            length = JoinQuotedLines(length);
        }

        Memory<char> text = _chars.AsMemory(_start, length);
        bool ended = _start + length < _end;
        _afterReturn = ended && _chars[_start + length] == '\r';
        _start += length + (ended ? 1 : 0);
        _current = new Line(text[..WithoutTerminalCodes(text.Span).Length], number, ended);
        return true;
    }

    private int FindLineEnd(int searched)
    {
        while (true)
        {
            int found = _chars.AsSpan(_start + searched, _end - _start - searched).IndexOfAny('\n', '\r');
            searched = found < 0 ? _end - _start : searched + found;
            if (searched > LongestLine)
            {
                throw new InputException(
                    $"{_source}, line {_linesRead + 1}: the line is over 1 MB long. A log has one sample a line."
                );
            }

            if (found >= 0 || !Fill())
            {
                return searched;
            }
        }
    }

    /// <summary>
    /// A spreadsheet's cell may hold line ends. A stray quote must not swallow the rows after it, so the cell has to
    /// close soon and properly.
    /// </summary>
    private int JoinQuotedLines(int length)
    {
        while (_end - _start < length + LongestQuotedCell && Fill()) { }

        Span<char> ahead = _chars.AsSpan(_start, Math.Min(_end - _start, length + LongestQuotedCell));
        int open = ahead[..length].LastIndexOf('"'),
            close = length + ahead[length..].IndexOf('"');
        bool opensCell = open == 0 || ahead[open - 1] is ',' or ';' or '\t';
        if (
            !opensCell
            || close < length
            || (close + 1 < ahead.Length && ahead[close + 1] is not (',' or ';' or '\t' or '\r' or '\n'))
            || ahead[close - 1] is ',' or ';' or '\t' or '\r' or '\n'
        )
        {
            return length;
        }

        _linesRead += ahead[..close].Count('\n');
        ahead[..close].Replace('\n', ' ');
        ahead[..close].Replace('\r', ' ');
        return FindLineEnd(close);
    }

    private bool Fill()
    {
        Array.Copy(_chars, _start, _chars, 0, _end - _start);
        _end -= _start;
        _start = 0;
        int before = _end;
        while (!_streamEnded)
        {
            Waiting?.Invoke();
            Decode(_stream.Read(_bytes));
            if (_end > before)
            {
                return true;
            }
        }

        return false;
    }

    private void Decode(int length)
    {
        _bytesRead += length;
        _streamEnded = length == 0;
        int decoded = _decoder.GetChars(_bytes.AsSpan(0, length), _chars.AsSpan(_end), flush: _streamEnded);
        _end += DropFiller(_chars.AsSpan(_end, decoded));
    }

    /// <summary>
    /// A logger that sets space aside on a card leaves megabytes unwritten, which must not count as a line.
    /// </summary>
    private int DropFiller(Span<char> text)
    {
        int kept = text.IndexOfAny(Filler);
        if (kept < 0)
        {
            _lastDecoded = text.IsEmpty ? _lastDecoded : text[^1];
            return text.Length;
        }

        _lastDecoded = kept > 0 ? text[kept - 1] : _lastDecoded;
        foreach (char next in text[kept..])
        {
            if (next != '\0' && !(next == _lastDecoded && Filler.Contains(next)))
            {
                text[kept++] = _lastDecoded = next;
            }
        }

        return kept;
    }

    private readonly record struct Line(ReadOnlyMemory<char> Text, long Number, bool IsEnded);
}
