namespace EdgeEstimator.Telemetry;

/// <summary>The field that names the causes of a fault.</summary>
internal sealed class FaultSourceLabels
{
    private readonly Label _before;
    private readonly Label _after;
    private readonly Label[] _names;

    public FaultSourceLabels(ModelInfo info, string before, string after)
    {
        _before = new Label(before);
        _after = new Label(after);
        _names = new Label[info.StateCount];
        Longest = _before.Length + _after.Length;
        for (int state = 0; state < _names.Length; state++)
        {
            _names[state] = new Label(info.Name(state));
            Longest += _names[state].Length + 1;
        }
    }

    public int Longest { get; }

    public void AppendTo(LineBuilder line, int sources)
    {
        if (sources == 0)
        {
            return;
        }

        line.Append(_before);
        for (int state = 0; sources != 0; state++, sources >>= 1)
        {
            if ((sources & 1) != 0)
            {
                line.Append(_names[state]);
                if (sources > 1)
                {
                    line.Append('+');
                }
            }
        }

        if (_after.Length > 0)
        {
            line.Append(_after);
        }
    }
}
