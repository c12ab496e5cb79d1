using System.Text;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Tests.Logs;

/// <summary>The same three samples, as people save them.</summary>
public sealed class LogFormTests
{
    private const string Boot =
        "ets Jun  8 2016 00:22:57\n\nrst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\nload:0x3fff0030,len:1344\nload:0x40078000,len:13964\nho 0 tail 12 room 4\nentry 0x400805f0\n";

    [Theory]
    [InlineData("time,x\n0,412\n0.02,409.5\n0.04,411\n")]
    [InlineData("time,x\n0,412\n0.02,409.5\n0.04,411")]
    [InlineData("\uFEFFTIME , X\r\n0 , 412\r\n\r\n0.02 , +409.5\r\n,\r\n0.04 , 4.11e2\r\n")]
    [InlineData("time,x\r0,412\r0.02,409.5\r0.04,411\r")]
    [InlineData("x,time,\n412,0,\n409.5,0.02,\n411,0.04,\n")]
    [InlineData(
        "\"time\",\"x\",\"note\"\n\"0\",\"412\",\"a, \"\"b\"\"\"\n\"0.02\",\"409.5\",\"two\nlines\"\n\"0.04\",\"411\",\"\"\n"
    )]
    [InlineData("time,x,note\n0,412,5\" pipe\n0.02,409.5,ok\n0.04,411,6\" pipe\n")]
    [InlineData("Messung 3;\nt;x\n0;412\n0,02;4,095E+2\n0,04;411\n")]
    [InlineData("sep=;\ntime;x\n0;412\n0.02;409.5\n0.04;411\n")]
    [InlineData("time,x\n0,412\n\"0,02\",\"409,5\"\n\"0,04\",411\n")]
    [InlineData("time\tx\n0\t412\n0,02\t409,5\n0,04\t411\n")]
    [InlineData("time|x\n0|412\n0.02|409.5\n0.04|411\n")]
    [InlineData("# time (s)   x (mm)\n  0.00  412\n  0.02  409.5\n# 1 2\n  0.04  411\n")]
    [InlineData("time,x\nms,mm\n0,412\n20,409.5\n40,411\n")]
    [InlineData(",time,x\n0,0,412\n1,0.02,409.5\n2,0.04,411\n")]
    [InlineData("time,id,x,status\n0,7,412,0\n0.02,7,409.5,1\n0.04,7,411,0\n")]
    [InlineData("0,412\n0.02,409.5\n0.04,411\n")]
    [InlineData("1000 412\n1020 409.5\n1040 411\n")]
    [InlineData("1000000,412\n1020000,409.5\n1040000,411\n")]
    [InlineData("time (ms),x\n0,412\n20,409.5\n40,411\n")]
    [InlineData("t_us,x\n4294947296,412\n0,409.5\n20000,411\n40000,411\n60000,411\n", 5)]
    [InlineData("stamp,x\n1733129523610995925,412\n1733129523630995925,409.5\n1733129523650995925,411\n")]
    [InlineData("timestamp,x\n1733129523.61,412\n1733129523.63,409.5\n1733129523.65,411\n")]
    [InlineData("timestamp,x\n1733129523610,412\n1733129523630,409.5\n1733129523650,411\n")]
    [InlineData("when,x\n2024-03-15 23:59:59.97,412\n2024-03-15 23:59:59.990,409.5\n2024-03-16 00:00:00.01,411\n")]
    [InlineData(
        "when,x\n2024-03-15T16:44:12.86Z,412\n2024-03-15T17:44:12.88+01:00,409.5\n2024-03-15T16:44:12.9Z,411\n"
    )]
    [InlineData("Datum;x\n01.02.2024 23:59:59,97;412\n01.02.2024 23:59:59,99;409,5\n02.02.2024 00:00:00,01;411\n")]
    [InlineData("when,x\n1/2/2024 11:59:59.97 PM,412\n1/2/2024 11:59:59.99 PM,409.5\n1/3/2024 12:00:00.01 AM,411\n")]
    [InlineData("date,time,x\n2024-03-15,23:59:59.97,412\n2024-03-15,23:59:59.99,409.5\n2024-03-16,00:00:00.01,411\n")]
    [InlineData("date,x\n45366.50000000000,412\n45366.50000023148,409.5\n45366.50000046296,411\n")]
    [InlineData("23:59:59.970 -> 412\n23:59:59.990 -> 409.5\n00:00:00.010 -> 411\n")]
    [InlineData("09:15:02.118 -> 412\n09:15:02.138 -> Distance: 409.5 mm\n09:15:02.158 -> 411\n")]
    [InlineData(
        "18 -> 7\n09:15:02.100 -> VL53L0X test\n09:15:02.118 -> Distance: 412 mm\n09:15:02.138 -> Distance: 409.5 mm\n09:15:02.140 -> Free heap: 2345\n09:15:02.158 -> Distance: 411 mm\n"
    )]
    [InlineData("[2023-08-22 14:54:48.951 R]412\n[2023-08-22 14:54:48.971 R]409.5\n[2023-08-22 14:54:48.991 R]411\n")]
    [InlineData("09:15:02.118 > 412mm\n09:15:02.138 > 409.5mm\n09:15:02.158 > 411mm\n")]
    [InlineData("09:15:02.118\trange=412\n09:15:02.138\trange=409.5\n09:15:02.158\trange=411\n")]
    [InlineData(
        "=~=~= PuTTY log 2024.03.15 16:44:12 =~=~=\n3\ntime,x\n0,412\n" + Boot + "time,x\n0.02,409.5\n0.04,411\n"
    )]
    [InlineData("\u001B[0;32mt=1000 pos=412\u001B[0m\nt=1020 pos=409.5\nt=1040 pos=411\n")]
    [InlineData(">pos:1000:412\n>pos:1020:409.5\n>pos:1040:411\n")]
    [InlineData(">time:0\n>pos:412\n>time:0.02\n>pos:409.5\n>time:0.04\n>pos:411\n")]
    [InlineData("{\"time\": 0, \"x\": 412}\n{\"time\": 0.02, \"x\": 409.5}\n{\"time\": 0.04, \"x\": 411}\n")]
    public void Timed_forms_read_alike(string text, int rows = 3)
    {
        ReadLog log = ReadLog.Of(text);
        Assert.Equal([412, 409.5, .. Enumerable.Repeat(411.0, rows - 2)], log.Readings);
        log.AssertIntervals([0, .. Enumerable.Repeat(0.02, rows - 1)]);
    }

    [Theory]
    [InlineData("412\n409.5\n411\n")]
    [InlineData("Distance in mm\n412\n409.5\n411\n")]
    [InlineData("x\n412\n409,5\n411\n")]
    [InlineData("x\n412,0\n409,5\n411,0\n")]
    [InlineData("412 mm\n409.5 mm\n411 mm\n")]
    [InlineData("Distance 412 mm\nDistance 409.5 mm\nDistance 411 mm\n")]
    [InlineData("Sensor v1.2 ready\n412\n" + Boot + "409.5\n3 sensors found\n411\n")]
    [InlineData("ance: 7 mm\nDistance: 412 mm\n" + Boot + "Distance: 409.5 mm\nDistance: 411 mm\n")]
    [InlineData(
        "Reading a measurement... Distance (mm): 412\nReading a measurement... Distance (mm): 409.5\nReading a measurement... Distance (mm): 411\n"
    )]
    [InlineData("12\nVL53L0X ready\n412\nE (123) i2c: timeout\n409.5\n411\n")]
    [InlineData(">pos:412\n>pos:409.5\n>pos:411\n")]
    [InlineData("pos:412,vel:2\npos:409.5,vel:3\npos:411,vel:1\n", "POS")]
    [InlineData("vel:2 pos:412\nvel:3 pos:409.5\nvel:1 pos:411\n", "2")]
    [InlineData(">pos:412\n>vel:2\n>pos:409.5\n>vel:3\n>pos:411\n>vel:1\n", "pos")]
    [InlineData("4.12e+02 1.0e+00\n4.095e+02 3.0e+00\n4.11e+02 2.0e+00\n", "1")]
    [InlineData("Range (mm),b\n412,1\n409.5,3\n411,2\n", "range")]
    public void Forms_without_time_are_one_period_apart(string text, string? column = null)
    {
        ReadLog log = ReadLog.Of(text, new LogOptions { Period = 0.02, Values = column is null ? [] : [column] });
        Assert.Equal([412, 409.5, 411], log.Readings);
        log.AssertIntervals(0, 0.02, 0.02);
        Assert.Contains("No time column", log.Said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_read_alike(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. marked ? encoding.Preamble : [],
            .. encoding.GetBytes("Zeit (µs);Höhe\n0;412\n20000;409,5\n"),
        ];
        ReadLog log = ReadLog.Of(new MemoryStream(bytes), ReadLog.Value("Höhe"));
        Assert.Equal([412, 409.5], log.Readings);
        log.AssertIntervals(0, 0.02);
    }

    [Theory]
    [InlineData("nan")]
    [InlineData("NA")]
    [InlineData("ovf")]
    [InlineData("-inf")]
    [InlineData("Out of range")]
    [InlineData("TIMEOUT")]
    [InlineData("65535 TIMEOUT")]
    [InlineData("E015")]
    [InlineData("#N/A")]
    public void A_failure_is_a_missing_reading_in_every_layout(string word)
    {
        string[] forms =
        [
            "{1}",
            "{0},{1}",
            "{0};{1}",
            "09:15:0{0}.000 -> {1}",
            "Distance: {1}",
            "t:{0},pos:{1}",
            .. word.Contains('5') ? [] : new[] { "{0} {1}" },
        ];
        Assert.All(forms, form =>
        {
            ReadLog log = ReadLog.Of(
                string.Concat(
                    new[] { "412", word, "409", "411" }.Select(
                        (cell, row) => string.Format(null, form, row, cell) + "\n"
                    )
                )
            );
            Assert.Equal([412, double.NaN, 409, 411], log.Readings);
            Assert.Equal(0, log.Tally[Oddity.Skipped] + log.Tally[Oddity.Unreadable]);
        });
    }

    [Fact]
    public void A_failure_on_a_line_of_its_own_is_a_row_among_labelled_ones() =>
        Assert.Equal([412, double.NaN, 409], ReadLog.Of("Distance: 412\nOut of range\nDistance: 409\n").Readings);

    [Theory]
    [InlineData("t,x\n0,963\n1,\"1,120\"\n", 1120)]
    [InlineData("t;x\n0;963,5\n1;1.120,5\n", 1120.5)]
    [InlineData("t;x\n0;963\n1;1\u00A0120\n", 1120)]
    [InlineData("t;x\n0;1,119\n1;1,120\n", 1.12)]
    [InlineData("t,x\n0,1.119\n1,−1.120\n", -1.12)]
    public void Grouped_thousands_are_told_from_decimals(string text, double second) =>
        Assert.Equal(second, ReadLog.Of(text).Readings[1]);

    [Fact]
    public void A_number_that_reads_both_ways_needs_the_option()
    {
        const string Text = "t\tx\n0\t1,119\n1\t1,120\n";
        Assert.Contains(
            "--decimal",
            Assert.Throws<InputException>(() => ReadLog.Of(Text)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal([1.119, 1.12], ReadLog.Of(Text, new LogOptions { DecimalMark = DecimalMark.Comma }).Readings);
        Assert.Equal([1119, 1120], ReadLog.Of(Text, new LogOptions { DecimalMark = DecimalMark.Point }).Readings);
    }
}
