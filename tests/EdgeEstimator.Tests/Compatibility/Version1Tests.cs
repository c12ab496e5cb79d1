using System.Globalization;
using System.Text;
using EdgeEstimator.Design;
using EdgeEstimator.Devices;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Compatibility;

/// <summary>
/// The files in Version1 were written by release 1.0 and are never edited. Later releases may add to what
/// they hold, and no more.
/// </summary>
public sealed class Version1Tests : ISensor, ILineSink
{
    private readonly Queue<double> _readings = new(
        Column(File.ReadAllLines(Sample("recorded.csv")), "reading")
            .Select(cell => cell.Length == 0 ? double.NaN : Number(cell))
    );
    private readonly StringBuilder _written = new();

    [Theory]
    [InlineData("preset")]
    [InlineData("matrices")]
    public void A_model_and_a_recorded_log_give_the_same_columns_and_estimates(string model)
    {
        string[] then = File.ReadAllLines(Sample($"{model}.replayed.csv")),
            now = Replay("recorded.csv", model);
        Assert.StartsWith(then[0], now[0], StringComparison.Ordinal);
        Assert.All(then[0].Split(','), name =>
            Assert.Equal(Column(then, name), Column(now, name), (a, b) =>
                a == b || Math.Abs(Number(a) - Number(b)) <= 1e-9 * Math.Abs(Number(a))
            )
        );
    }

    [Fact]
    public void Captured_telemetry_is_read_whole() =>
        Assert.Equal(
            Column(File.ReadAllLines(Sample("preset.replayed.csv")), "status"),
            Column(Replay("text.txt", "preset"), "status")
        );

    [Theory]
    [InlineData(TelemetryFormat.Text, "text.txt")]
    [InlineData(TelemetryFormat.Arduino, "arduino.txt")]
    [InlineData(TelemetryFormat.Teleplot, "teleplot.txt")]
    [InlineData(TelemetryFormat.Json, "json.txt")]
    public void Every_field_of_every_serial_line_is_still_sent_in_order(TelemetryFormat format, string file)
    {
        Run(Model.Load(Sample("preset.toml")).CreateEstimator(), format);
        AssertStillSent(file);
    }

    [Fact]
    public void A_generated_class_still_compiles_for_both_runtimes_and_gives_the_same_lines()
    {
        string source = File.ReadAllText(Sample("Preset.g.cs.txt"));
        Assert.NotEmpty(NanoClr.Compile([source]));
        var filter = (Estimator)GeneratedCode.Load(source).CreateInstance("EdgeEstimator.Generated.PresetFilter")!;

        // A board flashed with it must still be recognised by hil.
        Assert.Equal(Model.Load(Sample("preset.toml")).Info.Fingerprint, filter.Info.Fingerprint);
        Run(filter, TelemetryFormat.Text);
        AssertStillSent("text.txt");
    }

    MissingCause ISensor.Read(double[] readings, long deadlineMicroseconds) =>
        double.IsNaN(readings[0] = _readings.Dequeue()) ? MissingCause.Timeout : MissingCause.None;

    bool ILineSink.TryWrite(byte[] line, int length)
    {
        _written.Append(Encoding.ASCII.GetString(line, 0, length));
        return true;
    }

    private static string Sample(string name) =>
        Repository.PathOf($"tests/EdgeEstimator.Tests/Compatibility/Version1/{name}");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[] Column(string[] csv, string name) =>
        [.. csv.Skip(1).Select(row => row.Split(',')[Array.IndexOf(csv[0].Split(','), name)])];

    private static string[] Replay(string log, string model) =>
        Tool.Run("replay", Sample(log), "--model", Sample($"{model}.toml")).Lines;

    private void Run(Estimator estimator, TelemetryFormat format) =>
        new SamplingLoop(this, estimator, Publishers.Create(format, estimator.Info, this), new SimulatedClock()).Run(
            _readings.Count
        );

    private void AssertStillSent(string file)
    {
        static string[] Fields(string line) => line.Split('*')[0].Trim('{', '}').Split(' ', ',');
        string[] then = File.ReadAllLines(Sample(file)),
            now = _written.ToString().Split('\n')[..^1];
        Assert.Equal(then.Length, now.Length);
        Assert.All(then.Zip(now), pair =>
            Assert.Equal(Fields(pair.First), Fields(pair.Second).Intersect(Fields(pair.First)))
        );
    }
}
