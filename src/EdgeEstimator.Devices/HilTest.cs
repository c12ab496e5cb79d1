using EdgeEstimator.Design;
using EdgeEstimator.Devices.Hil;
using EdgeEstimator.Hil;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Devices;

/// <summary>
/// A test with hardware in the loop: it feeds samples to a board and to this machine's own estimator, and compares
/// every bit of their answers. A board that computes in floats is held to a tolerance, which the report states.
/// </summary>
public sealed class HilTest : IDisposable
{
    private readonly Model _model;
    private readonly HilLink _link;
    private readonly HilSession _session;

    /// <summary>Greets the board, and checks that it holds the same model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="port">The way to the board. The test owns it.</param>
    /// <param name="portName">What messages call the port.</param>
    /// <param name="patience">How long to keep asking for one answer.</param>
    /// <exception cref="IOException">The board is silent, or holds another model.</exception>
    public HilTest(Model model, Stream port, string portName, TimeSpan patience)
    {
        _model = model;
        _link = new HilLink(port, portName, model.Info, patience);
        _session = new HilSession(_link, model.CreateEstimator(), (uint)Random.Shared.Next());
        try
        {
            _session.Greet();
        }
        catch (IOException)
        {
            _link.Dispose();
            throw;
        }
    }

    /// <summary>How many samples have been compared.</summary>
    public long Samples => _session.Samples;

    /// <summary>On how many of them the two differed.</summary>
    public long Mismatches => _session.Mismatches;

    /// <summary>Whether none did, or for a board that computes in floats no more than the tolerance allows.</summary>
    public bool Agrees => _session.Agrees;

    /// <summary>Sentences on the first differences, the counts and the round trip.</summary>
    public IReadOnlyList<string> Report =>
        [
            .. _session.FirstMismatches,
            .. _session.IsInFloats ? [Tolerance] : Array.Empty<string>(),
            $"{Samples} samples, {Mismatches} mismatches. {_link.Repeats} requests repeated, {_link.BadLines} bad lines.",
            .. _link.RoundTrips.Count > 0 ? [$"Round trip: {_link.RoundTrips}."] : Array.Empty<string>(),
        ];

    private static string Tolerance =>
        FormattableString.Invariant(
            $"The board computes in floats, so a number may be off by {FloatTolerance.OfDeviation} of its standard deviation plus {FloatTolerance.OfSize:0.######} of the state's size, and {100 * FloatTolerance.OfSamples}% of the samples may be mismatches."
        );

    /// <summary>
    /// Makes this machine the board, until it has answered so many samples or the token fires. It closes the port.
    /// </summary>
    public static (long Samples, long BadLines) Serve(
        Model model,
        Stream port,
        long samples,
        CancellationToken cancellation
    )
    {
        using var answers = new BackgroundLineSink(
            port,
            HilLink.QueuedLines * HilFrame.Length(HilFrame.AnswerWords(model.Info))
        );
        var responder = new HilResponder(model.CreateEstimator(), answers);
        var finished = new TaskCompletionSource();
        void Finish() => finished.TrySetResult();
        void Receive(byte[] bytes, int count)
        {
            responder.Receive(bytes, count);
            if (responder.Samples >= samples)
            {
                Finish();
            }
        }

        using CancellationTokenRegistration stopping = cancellation.Register(Finish);
        PortListener.Start(port, Receive, Finish);
        finished.Task.Wait(CancellationToken.None);
        return (responder.Samples, responder.BadLines);
    }

    /// <summary>Compares so many samples of a simulated world, or fewer if the token fires.</summary>
    /// <exception cref="IOException">The board fell silent, or restarted.</exception>
    public void Run(SimulatedWorld world, long samples, CancellationToken cancellation) =>
        Run(HilSamples.Simulated(world), samples, cancellation);

    /// <summary>The same for the rows of a log, each as one period.</summary>
    /// <exception cref="IOException">The board fell silent, or restarted.</exception>
    public void Run(LogReader log, long samples, CancellationToken cancellation) =>
        Run(HilSamples.Logged(log, _model.Info), samples, cancellation);

    /// <inheritdoc />
    public void Dispose() => _link.Dispose();

    private void Run(IEnumerable<HilSample> feed, long samples, CancellationToken cancellation)
    {
        long end = Samples + Math.Min(samples, long.MaxValue - Samples);
        foreach (
            (double[] readings, double[] inputs) in feed.TakeWhile(_ =>
                Samples < end && !cancellation.IsCancellationRequested
            )
        )
        {
            _session.Compare(readings, inputs);
        }
    }
}
