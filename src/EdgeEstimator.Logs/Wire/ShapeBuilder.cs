using System.Buffers;

namespace EdgeEstimator.Logs.Wire;

/// <summary>Sums up the words of a line, and the places of its numbers among them.</summary>
internal struct ShapeBuilder
{
    /// <summary>A word this short after the last number is its unit. A longer one may be a unit or a remark.</summary>
    private const int LongestPlainUnit = 2;

    /// <summary>What a bar graph is drawn with.</summary>
    private static readonly SearchValues<char> Bars = SearchValues.Create("#*|-+._[]");

    private static readonly string[] MessageStems =
    [
        "attempt",
        "boot",
        "calibrating",
        "connect",
        "error",
        "fail",
        "init",
        "loading",
        "progress",
        "reconnect",
        "retry",
        "start",
        "try",
        "wait",
        "warming",
        "warn",
    ];

    private HashCode _labels;
    private int _remark;
    private bool _soundsLikeMessage,
        _isDenied,
        _isComplete;

    public readonly LineShape Shape => new(_labels.ToHashCode(), _remark, _soundsLikeMessage);

    public void AddNumber(ReadOnlySpan<char> unit, bool isLast)
    {
        _labels.Add('#');
        Add(ref _labels, unit);
        _isComplete = isLast && !unit.IsEmpty;
    }

    public void AddWord(ReadOnlySpan<char> word, bool followsLastNumber)
    {
        if (!word.ContainsAnyExcept(Bars))
        {
            return;
        }

        _soundsLikeMessage |= !_isDenied && IsMessageWord(word);
        _isDenied = word.TrimStart("([").Equals("no", StringComparison.OrdinalIgnoreCase);
        if (_isComplete)
        {
            // Several words after a number, as in "5 samples dropped", are no remark that may change.
            if (_remark != 0)
            {
                _labels.Add(_remark);
                _remark = 0;
            }

            return;
        }

        _isComplete = followsLastNumber;
        if (_isComplete && word.Length > LongestPlainUnit)
        {
            HashCode remark = new();
            Add(ref remark, word);
            _remark = remark.ToHashCode();
        }
        else
        {
            Add(ref _labels, word);
        }
    }

    private static bool IsMessageWord(ReadOnlySpan<char> word)
    {
        word = word.TrimStart("([<*#!-");
        foreach (string stem in MessageStems)
        {
            if (word.StartsWith(stem, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The digits of a time stamp, such as "(1234)", are left out. Those of a name or an address count.</summary>
    private static void Add(ref HashCode words, ReadOnlySpan<char> word)
    {
        bool isStamp = word.Length > 1 && !char.IsAsciiLetter(word[0]) && !word.StartsWith("0x");
        foreach (char letter in word)
        {
            if (!isStamp || !char.IsAsciiDigit(letter))
            {
                words.Add(letter);
            }
        }
    }
}
