namespace EdgeEstimator.Logs.Text;

/// <summary>The text of one row, a cell a column, in a buffer that is used again for the next.</summary>
internal sealed class Cells(int columns)
{
    private readonly Range?[] _ranges = new Range?[columns];
    private char[] _text = new char[256];
    private int _length;

    /// <summary>The row's line in the file.</summary>
    public long Line { get; set; }

    /// <summary>How many more fields the line had than the log has columns; negative if it had fewer.</summary>
    public int Surplus { get; set; }

    /// <summary>The column that was set last; -1 while none is.</summary>
    public int Last { get; private set; } = -1;

    /// <summary>Whether the file ends right after the last cell, with no line end.</summary>
    public bool MayBeCut { get; set; }

    /// <summary>Whether the line is a sentence that says why there is no reading.</summary>
    public bool IsFailureMessage { get; set; }

    /// <summary>A cell's text; empty if it is not set.</summary>
    public ReadOnlySpan<char> this[int column] => _ranges[column] is { } range ? _text.AsSpan(range) : default;

    public bool Has(int column) => _ranges[column] is not null;

    public void Clear()
    {
        Array.Clear(_ranges);
        _length = Surplus = 0;
        Last = -1;
        MayBeCut = IsFailureMessage = false;
    }

    public void Set(int column, ReadOnlySpan<char> text)
    {
        if (_length + text.Length > _text.Length)
        {
            Array.Resize(ref _text, 2 * (_length + text.Length));
        }

        text.CopyTo(_text.AsSpan(_length));
        _ranges[column] = _length..(_length += text.Length);
        Last = column;
    }
}
