using System.Text;
using EdgeEstimator.Design;
using EdgeEstimator.Hil;
using EdgeEstimator.Logs;
using EdgeEstimator.Telemetry;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Translation;

/// <summary>The Arduino library's hand-written link, compiled for this machine.</summary>
public sealed class LinkTests
{
    private const string Level = """
        period = "1 s"
        plant = { kind = "discrete", states = ["level"], A = [[0.9]], B = [[1]], Q = [[1]] }
        sensor = { C = [[1]], R = [[1]] }
        estimator.kind = "kalman"
        """;

    [SkippableFact]
    public void It_answers_every_request_as_the_core_does_whatever_the_wire_does()
    {
        Trials.SkipWithoutGcc();
        var (model, random, requests, expected) = (Model.Parse(Level), new Random(1), new Sink(), new Sink());
        var frame = new HilFrame(2);
        foreach ((int at, double[] sample) in Trials.Spoilt(Trials.Samples(model, 600), 1).Index())
        {
            for (int tries = random.Next(2, 5); tries > 0; tries--)
            {
                int start = requests.Bytes.Count;
                frame.Begin(
                    at % 200 == 5 ? HilFrame.Hello : HilFrame.Sample,
                    (uint)(at % 200 == 5 ? at - 99 : at - 100)
                );
                Array.ForEach(at % 200 == 5 ? [] : sample, frame.AddValue);
                frame.SendTo(requests);
                if (tries == 4)
                {
                    requests.Bytes[random.Next(start, requests.Bytes.Count)] = (byte)"0AG *\r\n\t"[random.Next(8)];
                }
            }
        }

        new HilResponder(model.CreateEstimator(), expected).Receive([.. requests.Bytes], requests.Bytes.Count);
        using var program = new CProgram(Trials.Header(model, inDoubles: true), Machine.Sanitized, "answer.c");
        string answers = Encoding.ASCII.GetString(
            program.Run(input => input.Write([.. requests.Bytes, byte.MaxValue])).ToArray()
        );
        Assert.InRange(answers.Count(letter => letter == '\n'), 1000, 2000);
        Assert.Equal(Encoding.ASCII.GetString([.. expected.Bytes]), answers);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void Its_lines_are_sound_and_keep_the_digits_that_the_protocol_promises(bool inDoubles)
    {
        Trials.SkipWithoutGcc();
        var random = new Random(1);
        float[] readings =
        [
            float.NaN,
            0,
            float.NegativeInfinity,
            0.9999999f,
            99.99999f,
            1e9f,
            float.MaxValue,
            float.Epsilon,
            .. Enumerable
                .Range(0, 3000)
                .Select(_ => (float)((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 12)))),
        ];
        using var program = new CProgram(
            Trials.Header(Model.Parse(Level), inDoubles),
            Machine.Sanitized,
            "answer.c",
            $"-DPRINTING={readings.Length}"
        );
        TelemetryLine[] lines =
        [
            .. Encoding
                .ASCII.GetString(program.Run(input => Array.ForEach(readings, input.Write)).ToArray())
                .Split('\n')[..^1]
                .Select(line => TelemetryLine.Parse(line)!),
        ];
        Assert.Equal(
            (SampleStatus.Missing, MissingCause.Timeout, true),
            (lines[0].Status, lines[0].Cause, lines[0].IsStale)
        );
        Assert.Equal(["level"], lines[^1].StateNames);
        Assert.All(readings, (reading, at) =>
        {
            Assert.Equal((uint)at, lines[at].Sequence);
            Assert.Equal(at * 1.500001, lines[at].Time, 1e-7);
            Assert.Equal(
                float.IsFinite(reading) ? reading : double.NaN,
                lines[at].Number("reading"),
                float.IsFinite(reading) ? 5.1e-6 * Math.Abs(reading) : 0
            );
        });
    }

    [SkippableFact]
    public void Hil_states_its_tolerance_for_floats_and_still_finds_a_board_that_is_wrong()
    {
        Trials.SkipWithoutGcc();
        string header = Trials.Header(Model.Example("demo"), inDoubles: false);
        static ToolResult Test(string header)
        {
            using var program = new CProgram(header, Machine.Host, "answer.c");
            using var board = new Board(program.Command);
            return Tool.Run("hil", board.Port, "--samples", "200");
        }

        ToolResult sound = Test(header);
        Assert.Equal(0, sound.ExitCode);
        Assert.Contains(
            "computes in floats, so a number may be off by 0.1 of its standard deviation",
            sound.Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "disagree",
            Test(header.Replace("+ 0.02f *", "+ 0.021f *", StringComparison.Ordinal)).Error,
            StringComparison.Ordinal
        );
    }

    private sealed class Sink : ILineSink
    {
        public List<byte> Bytes { get; } = [];

        public bool TryWrite(byte[] line, int length)
        {
            Bytes.AddRange(line.AsSpan(0, length));
            return true;
        }
    }
}
