namespace EdgeEstimator.Telemetry;

/// <summary>The names of a model's readings, states and deviations, in one format's punctuation.</summary>
internal sealed class FieldLabels
{
    /// <summary>Room for the sequence number, time, status, cause, flags and line end of any format.</summary>
    private const int FixedPartLength = 164;

    public readonly Label[] Readings;
    public readonly Label[] States;
    public readonly Label[] Deviations;

    private int _labelLength;

    public FieldLabels(ModelInfo info, string before, string after)
    {
        Readings = new Label[info.ChannelCount];
        States = new Label[info.StateCount];
        Deviations = new Label[info.StateCount];
        for (int channel = 0; channel < Readings.Length; channel++)
        {
            Readings[channel] = Count(before + Words.Reading(channel, Readings.Length) + after);
        }

        for (int state = 0; state < States.Length; state++)
        {
            States[state] = Count(before + info.Name(state) + after);
            Deviations[state] = Count(before + Words.Deviation(info.Name(state)) + after);
        }
    }

    public static Label[] Statuses(string before, string after)
    {
        var labels = new Label[(int)SampleStatus.Reset + 1];
        for (int status = 0; status < labels.Length; status++)
        {
            labels[status] = new Label(before + Words.Of((SampleStatus)status) + after);
        }

        return labels;
    }

    public static Label[] Causes(string before, string after)
    {
        var labels = new Label[(int)MissingCause.Overrun + 1];
        for (int cause = 0; cause < labels.Length; cause++)
        {
            labels[cause] = new Label(before + Words.Of((MissingCause)cause) + after);
        }

        return labels;
    }

    public int LongestLine(int numbersPerField) =>
        FixedPartLength
        + _labelLength
        + (Readings.Length == 1 ? 0 : Readings.Length * ChannelStatusLabels.Longest)
        + ((Readings.Length + (2 * States.Length)) * numbersPerField * (LineBuilder.LongestNumber + 1));

    private Label Count(string text)
    {
        _labelLength += text.Length;
        return new Label(text);
    }
}
