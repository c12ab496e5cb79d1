namespace EdgeEstimator.Logs.Columns;

/// <summary>Gathers everything that the user has to settle, so that one error asks for all of it.</summary>
internal sealed class Doubts
{
    /// <summary>The key under which the error's data holds options that would settle it, as pairs of an option and its value.</summary>
    public const string SuggestedOptions = "suggested options";

    /// <summary>The key of the given options, in the same form, that those replace.</summary>
    public const string ReplacedOptions = "replaced options";

    private readonly List<string> _sentences = [];
    private readonly List<string> _suggested = [];
    private readonly List<string> _replaced = [];

    public void Add(string sentence, string option, IEnumerable<string> values, string? replaced = null)
    {
        _sentences.Add(sentence);
        _suggested.AddRange(values.SelectMany(value => new[] { option, value }));
        _replaced.AddRange(replaced is null ? [] : [option, replaced]);
    }

    public void ThrowIfAny()
    {
        if (_sentences.Count > 0)
        {
            throw ToError();
        }
    }

    public InputException ToError() => new(string.Join('\n', _sentences)) { Data = { [SuggestedOptions] = _suggested.ToArray(), [ReplacedOptions] = _replaced.ToArray() } };
}
