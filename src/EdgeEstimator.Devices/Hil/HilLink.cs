using System.Collections.Concurrent;
using System.Diagnostics;
using EdgeEstimator.Hil;

namespace EdgeEstimator.Devices.Hil;

/// <summary>A sound line from the board.</summary>
internal sealed record HilAnswer(char Kind, uint Number, long[] Words)
{
    public double Value(int index) => BitConverter.Int64BitsToDouble(Words[index]);
}

/// <summary>
/// The host's end of the link: it asks one thing at a time, and asks again until the answer arrives whole.
/// </summary>
internal sealed class HilLink : IDisposable
{
    /// <summary>Lines that may wait for a port which takes nothing.</summary>
    public const int QueuedLines = 8;

    /// <summary>Answers that may wait. A board that sends more is not waiting to be asked.</summary>
    private const int QueuedAnswers = 1024;

    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(20);

    private readonly string _name;
    private readonly TimeSpan _patience;
    private readonly BackgroundLineSink _requests;
    private readonly HilFrame _frame;
    private readonly HilReader _reader;
    private readonly BlockingCollection<HilAnswer> _answers = new(QueuedAnswers);
    private TimeSpan _usualRoundTrip = TimeSpan.FromMilliseconds(60);
    private long _badLinesBeforeGreeting;

    /// <param name="port">The link owns it from here on.</param>
    /// <param name="name">What messages call the port.</param>
    /// <param name="info">The host's model.</param>
    /// <param name="patience">How long to keep asking for one answer.</param>
    public HilLink(Stream port, string name, ModelInfo info, TimeSpan patience)
    {
        (_name, _patience) = (name, patience);
        _requests = new BackgroundLineSink(port, QueuedLines * HilFrame.Length(HilFrame.SampleWords(info)));
        _frame = new HilFrame(HilFrame.SampleWords(info));
        _reader = new HilReader(HilFrame.AnswerWords(info));
        PortListener.Start(port, Receive, _answers.CompleteAdding);
    }

    /// <summary>Round trips that needed no second try.</summary>
    public Delays RoundTrips { get; } = new();

    public long Repeats { get; private set; }

    /// <summary>Since the greeting was answered: what lay in the port before says nothing about the wire.</summary>
    public long BadLines => _reader.BadLines - _badLinesBeforeGreeting;

    /// <summary>Sends a line, and returns the board's answer of the wanted kind or its refusal.</summary>
    /// <exception cref="IOException">The board stayed silent, or the port went away.</exception>
    public HilAnswer Ask(char kind, uint number, double[] values, char wanted)
    {
        long began = Stopwatch.GetTimestamp();
        for (int tries = 0; Stopwatch.GetElapsedTime(began) < _patience; tries++)
        {
            if (tries > 0)
            {
                // Ends whatever torn line the board is still holding.
                _requests.TryWrite([(byte)'\n'], 1);
                Repeats += kind == HilFrame.Hello ? 0 : 1;
            }

            _frame.Begin(kind, number);
            Array.ForEach(values, _frame.AddValue);
            _frame.SendTo(_requests);
            if (Await(number, wanted) is { } answer)
            {
                if (kind == HilFrame.Hello)
                {
                    _badLinesBeforeGreeting = _reader.BadLines;
                }
                else if (tries == 0)
                {
                    NoteRoundTrip(Stopwatch.GetElapsedTime(began));
                }

                return answer;
            }
        }

        throw new IOException(Silence(kind));
    }

    public void Dispose() => _requests.Dispose();

    private HilAnswer? Await(uint number, char wanted)
    {
        long sent = Stopwatch.GetTimestamp();
        while (
            ShortestWait + (3 * _usualRoundTrip) - Stopwatch.GetElapsedTime(sent) is { Ticks: > 0 } left
            && _answers.TryTake(out HilAnswer? answer, left)
        )
        {
            if (answer.Number == number && (answer.Kind == wanted || answer.Kind == HilFrame.Refusal))
            {
                return answer;
            }

            // A second answer to the last sample means that it was asked for again too soon.
            if (answer.Kind == HilFrame.Estimate && answer.Number + 1 == number && _usualRoundTrip < _patience / 20)
            {
                _usualRoundTrip *= 2;
            }
        }

        return _answers.IsCompleted ? throw new IOException($"{_name} was unplugged or closed during the test.") : null;
    }

    private void NoteRoundTrip(TimeSpan roundTrip)
    {
        RoundTrips.Add((long)roundTrip.TotalMicroseconds);
        _usualRoundTrip += (roundTrip - _usualRoundTrip) / 4;
    }

    private string Silence(char kind) =>
        $"No answer from the board on {_name} in {_patience.TotalSeconds} s. "
        + (
            kind != HilFrame.Hello ? "It stopped in the middle of the test: check its power and the cable."
            : BadLines > 0
                ? $"It sent {BadLines} lines of something else: check --baud, and that it is in hardware-in-the-loop mode."
            : "Check the wires, and that it is in hardware-in-the-loop mode. On Linux that is: edge-estimator run --sensor hil --port PORT"
        );

    private void Receive(byte[] bytes, int count)
    {
        foreach (byte next in bytes.AsSpan(0, count))
        {
            if (_reader.Take(next))
            {
                _answers.TryAdd(
                    new HilAnswer(
                        _reader.Kind,
                        _reader.Number,
                        [.. Enumerable.Range(0, _reader.WordCount).Select(_reader.Word)]
                    )
                );
            }
        }
    }
}
