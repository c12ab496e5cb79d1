using System.Text;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Hil;
using EdgeEstimator.Hil;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Hil;

public sealed class HilCommandTests
{
    private const string TwoChannelsAndInputs = """
        period = "10 ms"
        plant = { kind = "discrete", A = [[0.9, 0.1], [0.0, 0.8]], B = [[0.1, 0.0], [0.0, 1.0]], Q = [[0.1, 0.0], [0.0, 0.1]] }
        sensor = { C = [[1.0, 0.0], [0.0, 1.0]], R = [[1.0, 0.0], [0.0, 2.0]] }
        """;

    private static readonly Model Demo = Model.Example(ExampleModels.Demo);

    [SkippableTheory]
    [InlineData(0, " 0 bad lines")]
    [InlineData(0.001, @"[1-9]\d+ requests repeated, [1-9]\d* bad lines")]
    public void Two_processes_agree_over_a_clean_wire_and_over_one_that_corrupts_and_drops_bytes(
        double faultsPerByte,
        string link
    )
    {
        using var scratch = new Scratch();
        string model = scratch.Write("model.toml", TwoChannelsAndInputs);
        (ToolResult host, ToolResult board) = BetweenProcesses(
            faultsPerByte,
            model,
            "--model",
            model,
            "--samples",
            "200"
        );
        Assert.Equal((0, 0), (host.ExitCode, board.ExitCode));
        Assert.Matches($@"200 samples, 0 mismatches\..*{link}\.\nRound trip: median \d+ us", host.Error);
        Assert.Contains("200 samples answered", board.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_log_is_sent_row_by_row_with_its_gaps_and_inputs()
    {
        using var scratch = new Scratch();
        string model = scratch.Write("model.toml", TwoChannelsAndInputs);
        string log = scratch.Write(
            "log.csv",
            "time,a,b,u,v\n0,1,2,0,1\n0.01,nan,2.5,1,\n0.02,,,1,1\n0.03,1e308,3,0,0\n0.04,1.5,2,0,0\n"
        );
        ToolResult host = BetweenProcesses(
            0,
            model,
            log,
            "--model",
            model,
            "--value",
            "a",
            "--value",
            "b",
            "--input",
            "u",
            "--input",
            "v"
        ).Host;
        Assert.Equal(0, host.ExitCode);
        Assert.Contains("5 samples, 0 mismatches", host.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_board_with_another_model_fails()
    {
        ToolResult host = BetweenProcesses(0, "vl53l0x").Host;
        Assert.Equal(1, host.ExitCode);
        Assert.Contains("The board holds another model", host.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_silent_board_fails()
    {
        using var terminal = new PseudoTerminal();
        ToolResult host = Tool.Run("hil", terminal.Path, "--timeout", "1");
        Assert.Equal(1, host.ExitCode);
        Assert.Contains("No answer from the board", host.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_board_that_is_out_by_the_last_bit_in_one_sample_fails()
    {
        ToolResult host = AgainstBoard(
            new Altered(Demo.CreateEstimator(), (sample, value) => sample == 7 ? Math.BitIncrement(value) : value),
            (_, responder) => responder
        );
        Assert.Equal(1, host.ExitCode);
        Assert.Matches(
            @"^Sample 7: position is [\d.]+ on the board and [\d.]+ here; velocity is .*\n20 samples, 1 mismatches",
            host.Error
        );
    }

    [SkippableFact]
    public void A_board_that_restarts_fails()
    {
        ToolResult host = AgainstBoard(Demo.CreateEstimator(), (answers, responder) =>
            responder.Samples == 10 ? new HilResponder(Demo.CreateEstimator(), answers) : responder
        );
        Assert.Equal(1, host.ExitCode);
        Assert.Contains("lost its place at sample 11", host.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void Every_example_agrees_with_its_generated_class()
    {
        foreach (Model model in ExampleModels.Names.Select(name => Model.Example(name)))
        {
            using var terminal = new PseudoTerminal();
            using var link = new HilLink(SerialPorts.Open(terminal.Path, 115200), "port", model.Info, Tool.Patience);
            using var answers = new BackgroundLineSink(terminal.Far, 1 << 16);
            PortListener.Start(terminal.Far, new HilResponder(GeneratedCode.Create(model), answers).Receive);
            var session = new HilSession(link, model.CreateEstimator(), uint.MaxValue - 10);
            session.Greet();
            foreach ((double[] readings, double[] inputs) in HilSamples.Simulated(new SimulatedWorld(model)).Take(60))
            {
                session.Compare(readings, inputs);
            }

            Assert.Empty(session.FirstMismatches);
        }
    }

    [SkippableFact]
    public void Sound_lines_with_any_content_never_pass_for_agreement()
    {
        using var terminal = new PseudoTerminal();
        using var link = new HilLink(SerialPorts.Open(terminal.Path, 115200), "port", Demo.Info, Tool.Patience);
        var session = new HilSession(link, Demo.CreateEstimator(), 0);
        var random = new Random(1);
        for (uint sample = 0; sample < 200; sample++)
        {
            string Line(char kind, uint number) =>
                CapturedLines.Frame(
                    kind,
                    number,
                    [
                        .. Enumerable
                            .Range(0, random.Next(6))
                            .Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64())),
                    ]
                );
            terminal.Far.Write(
                Encoding.ASCII.GetBytes(
                    Line("HMSZ"[random.Next(4)], sample) + Line('R', sample + 1) + Line('E', sample)
                )
            );
            session.Compare([500], []);
        }

        Assert.Equal((200, 10), (session.Mismatches, session.FirstMismatches.Count));
    }

    private static (ToolResult Host, ToolResult Board) BetweenProcesses(
        double faultsPerByte,
        string boardModel,
        params string[] hostOptions
    )
    {
        using var wire = new Wire(faultsPerByte);
        using var board = new Background(
            Tool.Start("run", "--sensor", "hil", "--port", wire.Board.Path, "--model", boardModel)
        );
        Assert.StartsWith("Waiting for a host", board.Process.StandardError.ReadLine(), StringComparison.Ordinal);
        return (Tool.Run(["hil", wire.Host.Path, "--timeout", "100", .. hostOptions]), board.Stop());
    }

    /// <summary>
    /// Runs the command against a board in this process, which may be swapped after any piece that it receives.
    /// </summary>
    private static ToolResult AgainstBoard(
        Estimator estimator,
        Func<BackgroundLineSink, HilResponder, HilResponder> next
    )
    {
        using var terminal = new PseudoTerminal();
        using var answers = new BackgroundLineSink(terminal.Far, 1 << 16);
        var responder = new HilResponder(estimator, answers);
        PortListener.Start(terminal.Far, (bytes, count) =>
        {
            responder.Receive(bytes, count);
            responder = next(answers, responder);
        });
        return Tool.Run("hil", terminal.Path, "--samples", "20", "--timeout", "100", "--faults", "none");
    }

    private sealed class Altered(Estimator inner, Func<int, double, double> alter) : Estimator(inner.Info)
    {
        private int _samples;

        public override bool IsStale => inner.IsStale;

        public override SampleStatus Update(double[] readings, double[]? inputs)
        {
            _samples++;
            return inner.Update(readings, inputs);
        }

        public override double State(int index) => alter(_samples, inner.State(index));

        public override double Deviation(int index) => inner.Deviation(index);

        public override void Reset() => inner.Reset();
    }
}
