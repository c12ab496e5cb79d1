namespace EdgeEstimator.Telemetry;

/// <summary>The fields that give each fused sensor's own status.</summary>
internal sealed class ChannelStatusLabels
{
    /// <summary>The most bytes that one channel's field takes in any format.</summary>
    public const int Longest = 24;

    private readonly Label[] _names;
    private readonly Label[] _words;

    /// <summary>The three texts stand before the name, between it and the word, and after the word.</summary>
    public ChannelStatusLabels(int channels, string before, string between, string after)
    {
        // A single channel has nothing to add to the sample's status, and boards are short of memory.
        _names = new Label[channels == 1 ? 0 : channels];
        _words = channels == 1 ? _names : FieldLabels.Statuses(between, after);
        for (int channel = 0; channel < _names.Length; channel++)
        {
            _names[channel] = new Label(before + Words.Status(channel));
        }
    }

    public void AppendTo(LineBuilder line, SampleStatus[]? statuses)
    {
        for (int channel = 0; statuses != null && channel < _names.Length; channel++)
        {
            line.Append(_names[channel]);
            line.Append(_words[(int)statuses[channel]]);
        }
    }
}
