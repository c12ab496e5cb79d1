using System.Globalization;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// A satellite receiver's NMEA 0183 output. Each GGA sentence is a row, or each RMC if there are none, with GGA's fields.
/// </summary>
internal sealed class NmeaLayout(string kind) : Layout(LineFrame.None, FieldNames)
{
    private const int Time = 1,
        Latitude = 2,
        Longitude = 4,
        Altitude = 9;

    private static readonly string[] FieldNames =
    [
        "sentence",
        "time",
        "latitude (deg)",
        "",
        "longitude (deg)",
        "",
        "fix status",
        "satellites",
        "hdop",
        "altitude (m)",
        "",
        "geoid (m)",
    ];

    public override char? Separator => ',';

    /// <summary>
    /// Null for other logs, and for an instrument that sends one kind of sentence, which is an ordinary table.
    /// </summary>
    public static NmeaLayout? Detect(IReadOnlyList<string> head, string source)
    {
        string[] kinds = [.. head.Select(line => new NmeaSentence(line).Kind.ToString()).Where(kind => kind != "")];
        if (kinds.Length == 0 || 2 * kinds.Length < head.Count(line => line.Any(char.IsAsciiDigit)))
        {
            return null;
        }

        if (Array.Find(["GGA", "RMC"], kinds.Contains) is { } withFix)
        {
            return new NmeaLayout(withFix);
        }

        return kinds.Distinct().ToArray() is [not "GLL"]
            ? null
            : throw new InputException(
                $"{source} is NMEA without GGA or RMC sentences, and only those are read. Turn them on in the receiver, or keep the lines of one instrument's sentence, as `grep {kinds[0]}` does."
            );
    }

    public override bool Read(LineReader lines, Cells cells, LogTally tally)
    {
        while (NextLine(lines, tally, out FramedLine line))
        {
            var sentence = new NmeaSentence(line.Body);
            if (!sentence.Kind.IsEmpty && !sentence.Kind.SequenceEqual(kind))
            {
                continue;
            }

            if (!sentence.IsSound)
            {
                tally.Count(Oddity.Skipped, lines.Number, line.Body);
                continue;
            }

            string[] fields = new string[FieldNames.Length];
            for (int field = 0; field < fields.Length; field++)
            {
                fields[field] = kind == "GGA" || field <= Time ? sentence[field].ToString() : "";
            }

            fields[Time] = fields[Time] is { Length: >= 6 } time ? $"{time[..2]}:{time[2..4]}:{time[4..]}" : "";
            fields[Latitude] = sentence.Latitude.ToString("F9", CultureInfo.InvariantCulture);
            fields[Longitude] = sentence.Longitude.ToString("F9", CultureInfo.InvariantCulture);
            fields[Altitude] = sentence.HasFix ? fields[Altitude] : "nan";
            Begin(cells, lines, line);
            for (int field = 0; field < fields.Length; field++)
            {
                cells.Set(field, fields[field]);
            }

            return true;
        }

        return false;
    }
}
