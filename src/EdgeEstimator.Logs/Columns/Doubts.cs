namespace EdgeEstimator.Logs.Columns;

/// <summary>Gathers everything that the user has to settle, so that one error asks for all of it.</summary>
internal sealed class Doubts
{
    private readonly List<string> _sentences = [];
    private readonly List<(string, string)> _suggested = [];
    private readonly List<(string, string)> _replaced = [];

    public void Add(string sentence, string option, IEnumerable<string> values, string? replaced = null)
    {
        _sentences.Add(sentence);
        _suggested.AddRange(values.Select(value => (option, value)));
        _replaced.AddRange(replaced is null ? [] : [(option, replaced)]);
    }

    /// <summary>Adds an option that the last sentence has asked for too.</summary>
    public void Suggest(string option, string value) => _suggested.Add((option, value));

    public void ThrowIfAny()
    {
        if (_sentences.Count > 0)
        {
            throw ToError();
        }
    }

    public InputException ToError() => new LogAdvice(_suggested, _replaced).With(string.Join('\n', _sentences));
}
