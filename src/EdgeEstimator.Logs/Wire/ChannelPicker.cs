using System.Globalization;
using EdgeEstimator.Logs.Columns;
using EdgeEstimator.Logs.Layouts;

namespace EdgeEstimator.Logs.Wire;

/// <summary>Says which of a line's numbers are which channel's: those that are named, or else all but a time.</summary>
internal sealed class ChannelPicker(int channels, ChannelNames given)
{
    private const int MostLabels = 256;
    private const int MostOrdinals = 12;
    private const int None = -1;

    private readonly Dictionary<string, Meaning> _meanings = [];
    private readonly int[] _places = [.. given.Names.Select(name => given.AreOptional ? None : PlaceOf(name))];
    private readonly Claim?[] _claims = new Claim?[channels];
    private readonly double[] _gathered = new double[channels];
    private readonly double[] _readings = new double[channels];
    private readonly string?[] _units = new string?[channels];
    private int _filled,
        _count,
        _kept;
    private bool _isComplete,
        _usesNames = given is { Names: not [], AreOptional: false };
    private double? _time;

    public bool GoesByLabels => _usesNames && Array.TrueForAll(_places, place => place == None);

    /// <summary>Two labels that one name could mean, if there are such.</summary>
    public (string, string)? Contested =>
        Array.Find(_claims, claim => claim?.Rival is not null) is { } found ? (found.Label, found.Rival!) : null;

    public ReadOnlySpan<double> Readings => _readings;

    /// <summary>Whether this line has given a number for each channel by now.</summary>
    public bool HasEnough => _isComplete || (!_usesNames && _kept >= channels);

    public void BeginLine() =>
        (_count, _kept, _isComplete, _time, _filled) = (0, 0, false, null, GoesByLabels ? _filled : 0);

    /// <summary>Takes a line's next number. Its cell counts from 1, and is 0 on a line that is no row of a table.</summary>
    public void Add(ReadOnlySpan<char> label, int ordinal, double value, string? unit, int cell = 0)
    {
        Meaning meaning = MeaningOf(label);
        _count++;
        _usesNames |= meaning.Channels[0] != None;
        if (_usesNames)
        {
            int channel = Array.IndexOf(_places, cell > 0 ? cell : _count),
                named = ordinal is > 0 and <= MostOrdinals ? meaning.Channels[ordinal - 1] : None;
            Fill(
                channel == None
                && named != None
                && meaning.Label.Equals(_claims[named]?.Label, StringComparison.OrdinalIgnoreCase)
                    ? named
                    : channel,
                value,
                unit
            );
        }
        else if (meaning.IsTime && ordinal == 1 && _time is null)
        {
            _time = value;
        }
        else if (_kept++ < channels)
        {
            _readings[_kept - 1] = value;
        }
    }

    public LineOutcome EndLine()
    {
        if (Contested is not null)
        {
            return LineOutcome.Unreadable;
        }

        if (given.AreAnchors && _filled != 0)
        {
            Complete();
        }

        // A lone "t" may well be a temperature.
        _readings[0] = channels == 1 && _kept == 0 ? _time ?? _readings[0] : _readings[0];
        return (_usesNames ? _isComplete : _kept == channels || (_count, channels) == (1, 1)) ? LineOutcome.Sample
            : GoesByLabels ? LineOutcome.Incomplete
            : LineOutcome.Unreadable;
    }

    private static int PlaceOf(string name) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int place) ? place : None;

    /// <summary>As in a log, a sample ends when all its labels have come, or when one comes again.</summary>
    private void Fill(int channel, double value, string? unit)
    {
        if (channel == None)
        {
            return;
        }

        if ((_filled >> channel & 1) != 0)
        {
            Complete();
        }

        _gathered[channel] = unit is null || unit == (_units[channel] ??= unit) ? value : double.NaN;
        if ((_filled |= 1 << channel) == (1 << channels) - 1)
        {
            Complete();
        }
    }

    private void Complete()
    {
        for (int channel = 0; channel < channels; channel++)
        {
            _readings[channel] = (_filled >> channel & 1) != 0 ? _gathered[channel] : double.NaN;
        }

        (_filled, _isComplete) = (0, true);
    }

    private Meaning MeaningOf(ReadOnlySpan<char> label) =>
        _meanings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out Meaning? known)
            ? known
            : Learn(label.ToString());

    private Meaning Learn(string label)
    {
        if (_meanings.Count == MostLabels)
        {
            _meanings.Clear();
        }

        bool Means(string name, int ordinal) =>
            ColumnNames.EndsIn(new LabelKey(label, ordinal).Name, name)
            || (
                ordinal == 1 && given is { AreOptional: true, AreAnchors: false } && PlaceColumns.AxisOf(label) == name
            );
        int ChannelOf(int ordinal) =>
            Enumerable
                .Range(0, _places.Length)
                .FirstOrDefault(channel => _places[channel] == None && Means(given.Names[channel], ordinal), None);
        int[] meant = [.. Enumerable.Range(1, MostOrdinals).Select(ChannelOf)];

        // As in a log, a whole name comes before the end of a path.
        foreach ((int at, int channel) in meant.Index().Where(each => each.Item != None))
        {
            bool isWhole = ColumnNames.Resembles(new LabelKey(label, at + 1).Name, given.Names[channel]);
            _claims[channel] = _claims[channel] switch
            {
                { IsWhole: false } held when !isWhole && held.Label != label => held with { Rival = label },
                { } held when held.IsWhole || !isWhole => held,
                _ => new Claim(label, isWhole),
            };
        }

        return _meanings[label] = new Meaning(label, ColumnNames.IsPlainTime(label), meant);
    }

    /// <summary>The channels are those of the first number under a label, the second, and so on.</summary>
    private sealed record Meaning(string Label, bool IsTime, int[] Channels);

    /// <summary>The label that feeds a channel, and any other that has as good a right to.</summary>
    private sealed record Claim(string Label, bool IsWhole, string? Rival = null);
}
