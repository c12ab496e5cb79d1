using EdgeEstimator.Logs.Text;
using nietras.SeparatedValues;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// Splits one line into trimmed fields. A line with quotes goes to the CSV library, and by itself, so that a torn one
/// with an open quote harms no other.
/// </summary>
internal sealed class FieldSplitter(char? separator) : IDisposable
{
    /// <summary>Further fields are counted, and not kept.</summary>
    public const int MostFields = 4096;

    private readonly Feed _feed = new();
    private SepReader? _csv;

    /// <summary>
    /// Puts the fields into the cells from a column on, as far as there are columns, and returns how many the line has.
    /// </summary>
    public int Split(ReadOnlySpan<char> line, Cells cells, int first, int columns)
    {
        if (separator is null)
        {
            cells.Set(first, line.Trim().Trim('"').Trim());
            return 1;
        }

        return separator == ' ' ? SplitAtSpaces(line, cells, first, columns)
            : line.Contains('"') ? SplitQuoted(line, separator.Value, cells, first, columns)
            : SplitPlain(line, separator.Value, cells, first, columns);
    }

    public void Dispose()
    {
        _csv?.Dispose();
        _feed.Dispose();
    }

    /// <summary>A unit belongs to the field before it, and "Out of range" is one field.</summary>
    private static int SplitAtSpaces(ReadOnlySpan<char> line, Cells cells, int first, int columns)
    {
        int count = 0;
        for (line = line.Trim(); !line.IsEmpty; count++)
        {
            int end =
                count > 0 && !char.IsAsciiDigit(line[0]) && Numbers.IsNoReading(line) ? line.Length : WordEnd(line, 0);
            int next = line.Length - line[end..].TrimStart().Length,
                nextEnd = WordEnd(line, next);
            ReadOnlySpan<char> word = line[next..nextEnd];
            if (
                word is ['(' or '[', ..]
                || (
                    !word.IsEmpty
                    && char.IsAsciiDigit(line[end - 1])
                    && (Units.Find(word) is not null || word is "AM" or "PM")
                )
            )
            {
                end = nextEnd;
            }

            if (count < columns)
            {
                cells.Set(first + count, line[..end].Trim('"'));
            }

            line = line[end..].TrimStart();
        }

        return count;
    }

    private static int WordEnd(ReadOnlySpan<char> line, int start)
    {
        int from = line[start..] is ['"', .. var rest] ? start + 1 + rest.IndexOf('"') : start;
        int space = line[from..].IndexOfAny(' ', '\t');
        return space < 0 ? line.Length : from + space;
    }

    private static int SplitPlain(ReadOnlySpan<char> line, char between, Cells cells, int first, int columns)
    {
        int count = 0;
        foreach (Range field in line.Split(between))
        {
            if (count++ < columns)
            {
                cells.Set(first + count - 1, line[field].Trim());
            }
        }

        return count;
    }

    private int SplitQuoted(ReadOnlySpan<char> line, char between, Cells cells, int first, int columns)
    {
        _feed.Load(line);
        _csv ??= Sep.New(between)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    Unescape = true,
                    Trim = SepTrim.All,
                }
            )
            .From(_feed);
        if (!_csv.MoveNext())
        {
            throw new InvalidOperationException("The CSV parser gave no row for a whole line.");
        }

        SepReader.Row row = _csv.Current;
        for (int field = 0; field < Math.Min(row.ColCount, columns); field++)
        {
            cells.Set(first + field, row[field].Span.Trim());
        }

        return row.ColCount;
    }

    /// <summary>Hands the CSV parser one line and its end, and then nothing until the next is loaded.</summary>
    private sealed class Feed : TextReader
    {
        private char[] _line = new char[256];
        private Memory<char> _left;

        public void Load(ReadOnlySpan<char> line)
        {
            if (line.Length >= _line.Length)
            {
                _line = new char[2 * line.Length];
            }

            line.CopyTo(_line);
            _line[line.Length] = '\n';
            _left = _line.AsMemory(0, line.Length + 1);
            if (line.Count('"') % 2 == 1)
            {
                _line[line.LastIndexOf('"')] = ' ';
            }
        }

        public override int Read(Span<char> buffer)
        {
            int count = Math.Min(buffer.Length, _left.Length);
            _left.Span[..count].CopyTo(buffer);
            _left = _left[count..];
            return count;
        }
    }
}
