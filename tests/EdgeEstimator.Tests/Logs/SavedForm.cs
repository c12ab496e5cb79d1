using System.Globalization;
using System.Text;

namespace EdgeEstimator.Tests.Logs;

/// <summary>A way to save a reading every 20 ms.</summary>
/// <param name="Name">What the tests call it.</param>
/// <param name="Header">The lines before the rows.</param>
/// <param name="Row">
/// A format of one row: 0 is its number, 1 the reading, 2 another sensor's reading, 3 the moment, 4 the milliseconds,
/// 5 the seconds, 6 the whole Unix seconds, 7 their nanoseconds, and 8 the seconds on every tenth row only.
/// </param>
/// <param name="Value">The column to ask for, if any.</param>
internal sealed record SavedForm(string Name, string Header, string Row, string? Value = null)
{
    public static readonly SavedForm[] All =
    [
        new("key column", "time,sensor,distance\n", "{5},left,{1}\n{5},right,{2}\n", "left"),
        new("key column, second", "time,side,distance,temperature\n", "{5},L,{2},20\n{5},R,{1},21\n", "R distance"),
        new("unnamed key", "", "{4} front {1}\n{4} back {2}\n", "front"),
        new("numbered key", "millis;id;range\n", "{4};1;{2}\n{4};2;{1}\n", "id 2"),
        new("labelled key", "", "t={4} sensor=a d={1}\nt={4} sensor=b d={2}\n", "a"),
        new(
            "JSON key",
            "",
            "{{\"time\":{5},\"device\":\"tank\",\"level\":{1}}}\n{{\"time\":{5},\"device\":\"well\",\"level\":{2}}}\n",
            "tank"
        ),
        new(
            "named lines",
            "",
            "[{3:HH:mm:ss.fff}][D][sonar:040]: 'Back door' - Got distance: {2} mm\n[{3:HH:mm:ss.fff}][D][sonar:040]: 'Front door' - Got distance: {1} mm\n",
            "front door"
        ),
        new("bracketed names", "", "{3:HH:mm:ss.fff} -> [left] {1}\n{3:HH:mm:ss.fff} -> [right] {2}\n", "left"),
        new(
            "numbered lines",
            "",
            "{3:HH:mm:ss.fff} -> Sensor #1 - Distance: {2} mm\n{3:HH:mm:ss.fff} -> Sensor #2 - Distance: {1} mm\n",
            "Sensor #2"
        ),
        new(
            "ESPHome states",
            "",
            "[{3:HH:mm:ss.fff}][D][sensor:094]: 'Tank': Sending state {1}.00000 mm with 0 decimals of accuracy\n[{3:HH:mm:ss.fff}][D][sensor:094]: 'Air': Sending state {2}.0 ppm with 1 decimals of accuracy\n",
            "Tank"
        ),
        new(
            "ESP-IDF",
            "I (29) boot: ESP-IDF v5.1 2nd stage bootloader\nI (50) boot:  0 nvs WiFi data 01 02 00009000 00006000\n",
            "\u001B[0;32mI ({4}) tof: range={1}\u001B[0m\n"
        ),
        new("ESP-IDF tags", "", "I ({4}) left: {1} mm\nI ({4}) right: {2} mm\n", "left"),
        new("Arduino's logger", "", "[{4,6}][I][main.cpp:20] loop(): distance: {1}\n"),
        new("ROS logger", "", "[INFO] [{6}.{7:000000000}] [sonar]: Range: {1}\n"),
        new(
            "ROS 1 echo",
            "",
            "header: \n  seq: {0}\n  stamp: \n    secs: {6}\n    nsecs: {7,9}\n  frame_id: \"sonar\"\nrange: {1}\n---\n",
            "range"
        ),
        new("ROS table", "header.stamp.sec,header.stamp.nanosec,range\n", "{6},{7},{1}\n"),
        new("ROS without header", "", "{6},{7},sonar,{1}\n"),
        new("unpadded clock", "time,level\n", "{3:H:m:s.fff},{1}\n"),
        new("unpadded clock of whole seconds", "time,level\n", "{3:yyyy/M/d H:m:s},{1}\n"),
        new("date beside time", "date;time;level\n", "{3:d.M.yyyy};{3:HH:mm:ss.fff};{1}\n"),
        new("stamps to the second", "time,level\n", "{6},{1}\n"),
        new("stamps on every tenth row", "t,level\n", "{8},{1}\n"),
        new(
            "LabVIEW",
            "LabVIEW Measurement\t\n***End_of_Header***\t\nDate\t2025/03/01\t\nDelta_X\t0,020000\t\n***End_of_Header***\t\t\nX_Value\tTravel\tComment\n",
            "\t{1},000000\n"
        ),
        new(
            "LabVIEW with times",
            "LabVIEW Measurement,\n***End_of_Header***,\nDelta_X,0.02,\n***End_of_Header***,,\nX_Value,Travel,Comment\n",
            "{5},{1}\n"
        ),
        new("Rigol", "X,CH1,Start,Increment,\nSequence,Volt,-6.0e-03,2.0e-02\n", "{0},{1},\n"),
        new("sample interval", "Model,TBS1072\nSample Interval,20 ms\nCH1\n", "{1}\n"),
        new(
            "InfluxDB",
            "#datatype,string,long,dateTime:RFC3339\n,result,table,_start,_stop,_time,_value,_field\n",
            ",,0,2025-03-01T00:00:00Z,2025-03-09T00:00:00Z,{3:yyyy-MM-ddTHH:mm:ss.fffZ},{1},level\n"
        ),
        new("thousands that come late", "time,distance\n", "{5},\"{1:#,0}\"\n"),
        new("thousands with a point that come late", "Zeit;Weg\n", "{4};{1:#\\.000}\n"),
        new("labelled thousands that come late", "", "{3:HH:mm:ss.fff} -> Range: {1:#,0} mm\n"),
        new("labelled decimal comma", "", "{3:HH:mm:ss.fff} -> Abstand: {1},00 mm\n"),
        new("labels that differ in case", "", "t:{4} V:{2} v:{1}\n", "v"),
        new("zero-padded", "", "{4},{1:00000}\n"),
    ];

    /// <summary>A walk that passes 1,000 only after 600 rows.</summary>
    public static int[] Readings(Random random, int rows) =>
        [.. Enumerable.Range(0, rows).Select(row => (row < 600 ? 300 + row : 950 + (row / 5)) + random.Next(40))];

    /// <summary>Begins some whole seconds before a midnight.</summary>
    public string Write(int[] readings, Random random)
    {
        var text = new StringBuilder(Header);
        DateTime start = new DateTime(2025, 3, 1, 23, 59, 0, DateTimeKind.Utc).AddSeconds(random.Next(60));
        foreach ((int row, int reading) in readings.Index())
        {
            DateTime moment = start.AddMilliseconds(20 * row);
            double seconds = row / 50.0;
            long unix = new DateTimeOffset(moment).ToUnixTimeSeconds();
            string format = reading < 1000 ? Row.Replace("#\\.000", "0", StringComparison.Ordinal) : Row;
            text.AppendFormat(
                CultureInfo.InvariantCulture,
                format,
                row,
                reading,
                5000 + random.Next(40),
                moment,
                1000 + (20 * row),
                seconds,
                unix,
                moment.Millisecond * 1_000_000,
                row % 10 == 0 ? seconds : null
            );
        }

        return text.ToString();
    }

    public override string ToString() => Name;
}
