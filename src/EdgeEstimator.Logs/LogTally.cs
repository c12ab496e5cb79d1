namespace EdgeEstimator.Logs;

internal enum Oddity
{
    Blank,
    Comment,
    Skipped,
    Unreadable,
    Ragged,
    Untimed,
    RepeatedTime,
    BackwardTime,
    Cut,
}

/// <summary>Counts what was odd about a log, and keeps the first case of each kind to show.</summary>
internal sealed class LogTally
{
    private const int LongestExample = 40;

    /// <summary>A banner and a torn line have digits too.</summary>
    private const int MostUnreadInSilence = 5;

    private readonly (long Count, long Line, string? Text)[] _cases = new (long, long, string?)[(int)Oddity.Cut + 1];
    private (long Count, long Line, string? Text) _unread;

    /// <summary>A warning if more than a few lines had digits and gave no reading; else null.</summary>
    public string? Warning =>
        _unread.Count <= MostUnreadInSilence
            ? null
            : $"{_unread.Count:N0} lines have digits that were not read, such as line {_unread.Line}: \"{_unread.Text}\". If they hold readings, the result is incomplete.";

    public long this[Oddity oddity] => _cases[(int)oddity].Count;

    public void Count(Oddity oddity, long line, ReadOnlySpan<char> text = default)
    {
        Add(ref _cases[(int)oddity], line, text);
        if (oddity is Oddity.Skipped or Oddity.Unreadable && text.ContainsAnyInRange('0', '9'))
        {
            CountUnread(line, text);
        }
    }

    /// <summary>Counts a line toward the warning.</summary>
    public void CountUnread(long line, ReadOnlySpan<char> text) => Add(ref _unread, line, text);

    /// <summary>A sentence for each kind that occurred.</summary>
    /// <param name="blanksMatter">Whether a blank line could have been an empty cell.</param>
    public IEnumerable<string> Describe(bool blanksMatter) =>
        Enum.GetValues<Oddity>()
            .Where(oddity => this[oddity] > 0 && (blanksMatter || oddity != Oddity.Blank))
            .Select(Describe);

    public static string Shorten(ReadOnlySpan<char> text) =>
        text.Length <= LongestExample ? text.ToString() : $"{text[..LongestExample]}...";

    private static void Add(ref (long Count, long Line, string? Text) cases, long line, ReadOnlySpan<char> text)
    {
        if (cases.Count++ == 0)
        {
            cases.Line = line;
            cases.Text = text.IsWhiteSpace() ? null : Shorten(text.Trim());
        }
    }

    private string Describe(Oddity oddity)
    {
        (long count, long line, string? text) = _cases[(int)oddity];
        string Of(string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
        string what = oddity switch
        {
            Oddity.Blank => $"Skipped {Of("blank line")}; write nan for a missing reading",
            Oddity.Comment => $"Skipped {Of("comment")}",
            Oddity.Skipped => $"Skipped {Of("line")} without a sample",
            Oddity.Unreadable => $"Took {Of("unreadable cell")} as missing",
            Oddity.Ragged => $"Read {Of("row")} with too few or too many fields from the left",
            Oddity.Untimed => $"Put {Of("row")} without a time one period after the row before",
            Oddity.RepeatedTime => $"Kept {Of("row")} with a repeated time",
            Oddity.BackwardTime => $"Kept {Of("row")} where time runs backwards in the order of the file",
            _ => "Skipped the last line, which looks cut off",
        };
        return $"{what} ({(count == 1 ? "" : "first on ")}line {line}{(text is null ? "" : $": \"{text}\"")}).";
    }
}
