using System.Globalization;
using System.Text.RegularExpressions;
using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs.Layouts;

/// <summary>
/// A satellite receiver's NMEA 0183 output. Each GGA sentence is a row, and its fields keep their numbers.
/// </summary>
internal sealed partial class NmeaLayout() : Layout(LineFrame.None, FieldNames)
{
    private const int Time = 1,
        Latitude = 2,
        Longitude = 4,
        Quality = 6,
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
        string[] kinds =
        [
            .. head.Select(line => Sentence().Match(line))
                .Where(match => match.Success)
                .Select(match => match.Groups["kind"].Value),
        ];
        if (kinds.Length == 0 || 2 * kinds.Length < head.Count(line => line.Any(char.IsAsciiDigit)))
        {
            return null;
        }

        if (kinds.Contains("GGA"))
        {
            return new NmeaLayout();
        }

        return kinds.Distinct().ToArray() is [not ("RMC" or "GLL")]
            ? null
            : throw new InputException(
                $"{source} is NMEA without GGA sentences, and only those are read. Turn them on in the receiver, or keep the lines of one instrument's sentence, as `grep {kinds[0]}` does."
            );
    }

    public override bool Read(LineReader lines, Cells cells, LogTally tally)
    {
        while (NextLine(lines, tally, out FramedLine line))
        {
            Match sentence = Sentence().Match(line.Body.ToString());
            if (sentence.Success && sentence.Groups["kind"].Value != "GGA")
            {
                continue;
            }

            if (
                !sentence.Success
                || !HasSoundChecksum(sentence)
                || sentence.Groups["text"].Value.Split(',') is not { Length: >= 12 } fields
            )
            {
                tally.Count(Oddity.Skipped, lines.Number, line.Body);
                continue;
            }

            fields[Time] = fields[Time] is { Length: >= 6 } time ? $"{time[..2]}:{time[2..4]}:{time[4..]}" : "";
            foreach (int angle in (ReadOnlySpan<int>)[Latitude, Longitude])
            {
                fields[angle] = fields[Quality] == "0" ? "nan" : Degrees(fields[angle], fields[angle + 1]);
            }

            fields[Altitude] = fields[Quality] == "0" ? "nan" : fields[Altitude];
            Begin(cells, lines, line);
            for (int field = 0; field < FieldNames.Length; field++)
            {
                cells.Set(field, fields[field]);
            }

            return true;
        }

        return false;
    }

    private static bool HasSoundChecksum(Match sentence) =>
        !sentence.Groups["sum"].Success
        || sentence.Groups["text"].Value.Aggregate(0, (sum, next) => sum ^ next)
            == Convert.ToInt32(sentence.Groups["sum"].Value, 16);

    /// <summary>The sentence runs degrees and minutes together, as in 4807.038 for 48° 7.038'.</summary>
    private static string Degrees(string packed, string hemisphere) =>
        Numbers.TryParse(packed, DecimalMark.Point, out double value, out _)
            ? ((hemisphere is "S" or "W" ? -1 : 1) * (Math.Floor(value / 100) + (value % 100 / 60))).ToString(
                "F9",
                CultureInfo.InvariantCulture
            )
            : "";

    [GeneratedRegex(@"\$(?<text>[A-Z]{2}(?<kind>[A-Z]{3}),[^*$]*)(?:\*(?<sum>[0-9A-Fa-f]{2}))?")]
    private static partial Regex Sentence();
}
