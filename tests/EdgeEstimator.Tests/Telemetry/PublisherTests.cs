using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Telemetry;

public sealed class PublisherTests : ILineSink
{
    private string _written = "";

    [Theory]
    [InlineData(
        TelemetryFormat.Text,
        "seq=12 time=0.240000 reading=501.200 position=500.912 position_sd=1.90 velocity=-3.21457 velocity_sd=40.1 status=ok*"
    )]
    [InlineData(
        TelemetryFormat.Arduino,
        "position:500.912,velocity:-3.21457,reading:501.200,position_sd:1.90,velocity_sd:40.1\n"
    )]
    [InlineData(
        TelemetryFormat.Teleplot,
        ">position:240.000:500.912\n>velocity:240.000:-3.21457\n>reading:240.000:501.200\n>position_sd:240.000:1.90\n>velocity_sd:240.000:40.1\n"
    )]
    [InlineData(
        TelemetryFormat.Json,
        "{\"seq\":12,\"time\":0.240000,\"position\":500.912,\"velocity\":-3.21457,\"reading\":501.200,\"position_sd\":1.90,\"velocity_sd\":40.1,\"status\":\"ok\",\"stale\":0,\"fault\":0}\n"
    )]
    public void A_tick_is_written_in_each_format(TelemetryFormat format, string expected) =>
        Assert.StartsWith(
            expected,
            Publish(format, new Fixed(["position", "velocity"], [500.9123, -3.214567], [1.9, 40.12]), [501.2]),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(
        TelemetryFormat.Text,
        " reading1=nan reading2=nan x=nan x_sd=nan y=2.00000 y_sd=nan status=missing cause=no-target stale=1 fault=1*"
    )]
    [InlineData(TelemetryFormat.Arduino, "y:2.00000\n")]
    [InlineData(
        TelemetryFormat.Json,
        "0,\"y\":2.00000,\"status\":\"missing\",\"cause\":\"no-target\",\"stale\":1,\"fault\":1}\n"
    )]
    public void Only_the_text_format_spells_out_what_is_not_a_number(TelemetryFormat format, string expected)
    {
        var estimator = new Fixed(
            ["x", "y"],
            [double.NaN, 2],
            [double.NaN, double.PositiveInfinity],
            channels: 2,
            troubled: true
        );
        string line = Publish(
            format,
            estimator,
            [double.NaN, double.NegativeInfinity],
            SampleStatus.Missing,
            MissingCause.NoTarget
        );
        Assert.Contains(expected, line, StringComparison.Ordinal);
        Assert.Equal(format == TelemetryFormat.Text, line.Contains("nan", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, "0")]
    [InlineData(-0.000123456, "-0.000123456")]
    [InlineData(99.99996, "100.0000")]
    [InlineData(123456789.12345, "123456789.123")]
    [InlineData(1e12, "1.00000e12")]
    [InlineData(-2.5e-8, "-2.50000e-8")]
    public void Numbers_keep_six_digits_and_three_decimals(double value, string expected) =>
        Assert.Contains(
            $" x={expected} ",
            Publish(TelemetryFormat.Text, new Fixed(["x"], [value], [1]), [0]),
            StringComparison.Ordinal
        );

    [Fact]
    public void Any_number_reads_back_and_the_checksum_is_Fletcher_16() =>
        Gen.OneOf(Gen.Double, Gen.Double[-1000, 1000])
            .Where(value => Math.Abs(value) is > 1e-300 and < 1e300)
            .Check(2000, value =>
            {
                string line = Publish(TelemetryFormat.Text, new Fixed(["x"], [value], [Math.Abs(value)]), [0]);
                Dictionary<string, string> fields = line[..^6]
                    .Split(' ')
                    .Select(field => field.Split('='))
                    .ToDictionary(pair => pair[0], pair => pair[1]);
                Assert.Equal(value, double.Parse(fields["x"], CultureInfo.InvariantCulture), Math.Abs(value) * 5.1e-6);
                Assert.Equal(
                    Math.Abs(value),
                    double.Parse(fields["x_sd"], CultureInfo.InvariantCulture),
                    Math.Abs(value) * 5.1e-3
                );
                Assert.Equal(
                    $"*{LineBuilder.Checksum(Encoding.ASCII.GetBytes(line), line.Length - 6):X4}\n",
                    line[^6..]
                );
            });

    [Fact]
    public void Statuses_and_causes_keep_their_spelling()
    {
        Assert.Equal(["ok", "missing", "rejected", "reset"], Enum.GetValues<SampleStatus>().Select(Words.Of));
        Assert.Equal(
            ["timeout", "not-ready", "no-target", "bus-error", "failure-code", "out-of-range", "invalid", "overrun"],
            Enum.GetValues<MissingCause>().Skip(1).Select(Words.Of)
        );
    }

    [Fact]
    public void A_name_given_through_the_library_cannot_steer_a_terminal() =>
        Assert.Contains(
            " a?[2J?=1.00000 ",
            Publish(TelemetryFormat.Text, new Fixed(["a\u001b[2J\u009b"], [1], [1]), [0]),
            StringComparison.Ordinal
        );

    [Fact]
    public void The_checksum_has_the_published_test_value() =>
        Assert.Equal(0x0627, LineBuilder.Checksum("abcdefgh"u8.ToArray(), 8));

    [Theory]
    [InlineData(TelemetryFormat.Text, 30)]
    [InlineData(TelemetryFormat.Arduino, 8)]
    [InlineData(TelemetryFormat.Teleplot, 30)]
    [InlineData(TelemetryFormat.Json, 30)]
    public void The_longest_line_fits(TelemetryFormat format, int numbers)
    {
        double[] longest = [.. Enumerable.Repeat(-999999999999.125, 12)];
        var estimator = new Fixed(
            [.. Enumerable.Range(0, 12).Select(i => new string((char)('a' + i), 32))],
            longest,
            longest,
            channels: 6,
            troubled: true
        );
        string line = Publish(
            format,
            estimator,
            longest[..6],
            SampleStatus.Missing,
            MissingCause.FailureCode,
            uint.MaxValue,
            long.MaxValue
        );
        Assert.Equal(numbers, line.Split("-999999999999").Length - 1);
        if (format == TelemetryFormat.Json)
        {
            Assert.Equal(uint.MaxValue, JsonElement.Parse(line).GetProperty("seq").GetUInt32());
        }
    }

    bool ILineSink.TryWrite(byte[] line, int length)
    {
        _written = Encoding.ASCII.GetString(line, 0, length);
        return true;
    }

    private string Publish(
        TelemetryFormat format,
        Estimator estimator,
        double[] readings,
        SampleStatus status = 0,
        MissingCause cause = 0,
        uint sequence = 12,
        long time = 240_000
    )
    {
        var sample = new Sample(readings.Length);
        readings.CopyTo(sample.Readings, 0);
        (sample.Number, sample.Time, sample.Outcome, sample.Reason) = (sequence, time, status, cause);
        IPublisher publisher = Publishers.Create(format, estimator.Info, this);

        // The second line shows whatever the first left behind.
        Assert.True(publisher.Publish(sample, estimator) && publisher.Publish(sample, estimator));
        return _written;
    }

    private sealed class Fixed(
        string[] names,
        double[] states,
        double[] deviations,
        int channels = 1,
        bool troubled = false
    ) : Estimator(new ModelInfo(names, channels, 0, 20_000, 50, new ReadingScreen(), 0))
    {
        public override bool IsStale => troubled;

        public override bool HasFault => troubled;

        public override double State(int index) => states[index];

        public override double Deviation(int index) => deviations[index];

        public override SampleStatus Update(double[] readings, double[]? inputs) => throw new NotSupportedException();

        public override void Reset() => throw new NotSupportedException();
    }
}
