using System.Globalization;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>One sentence of NMEA 0183, read with no allocation. GGA and RMC hold a fix.</summary>
internal readonly ref struct NmeaSentence
{
    private readonly ReadOnlySpan<char> _text,
        _sum;

    public NmeaSentence(ReadOnlySpan<char> line)
    {
        // A torn sentence may run into the next one.
        line = line[Math.Max(line.LastIndexOf('$'), 0)..].TrimEnd();
        if (line is ['$', _, _, _, _, _, ',', ..] && !line[1..6].ContainsAnyExceptInRange('A', 'Z'))
        {
            int star = line.IndexOf('*');
            _text = star < 0 ? line[1..] : line[1..star];
            _sum = star < 0 ? default : line[(star + 1)..];
        }
    }

    /// <summary>Empty if the line is no sentence.</summary>
    public ReadOnlySpan<char> Kind => _text.IsEmpty ? default : _text[2..5];

    /// <summary>Whether it has all the fields of a fix, and a checksum that holds or none.</summary>
    public bool IsSound
    {
        get
        {
            int sum = 0;
            foreach (char letter in _text)
            {
                sum ^= letter;
            }

            return _text.Count(',') >= 11
                && (
                    _sum.Length < 2
                    || (int.TryParse(_sum[..2], NumberStyles.HexNumber, null, out int stated) && stated == sum)
                );
        }
    }

    public bool HasFix => Kind is "GGA" ? this[6] is not "0" : this[2] is "A";

    public double Latitude => Degrees(Kind is "GGA" ? 2 : 3);

    public double Longitude => Degrees(Kind is "GGA" ? 4 : 5);

    public double Altitude => Kind is "GGA" ? Number(9) : double.NaN;

    public ReadOnlySpan<char> this[int field]
    {
        get
        {
            foreach (Range range in _text.Split(','))
            {
                if (field-- == 0)
                {
                    return _text[range];
                }
            }

            return default;
        }
    }

    private double Number(int field) =>
        HasFix && Numbers.TryParse(this[field], DecimalMark.Point, out double value, out _) ? value : double.NaN;

    /// <summary>The sentence runs degrees and minutes together, as in 4807.038 for 48° 7.038'.</summary>
    private double Degrees(int field)
    {
        double packed = Number(field);
        return (this[field + 1] is "S" or "W" ? -1 : 1) * (Math.Floor(packed / 100) + (packed % 100 / 60));
    }
}
