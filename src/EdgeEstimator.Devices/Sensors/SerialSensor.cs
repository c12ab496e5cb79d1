using EdgeEstimator.Logs.Wire;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>Takes its readings from a board that prints them, a line for each sample. No line is used twice.</summary>
internal sealed class SerialSensor : ISensor
{
    /// <summary>
    /// A USB adapter delivers lines in bunches, so two may wait. More would only make the estimate late.
    /// </summary>
    private const int Backlog = 2;

    /// <summary>Bytes that come this soon after opening may be the tail of a line: 12 for 412.</summary>
    private const long TornMicroseconds = 50_000;

    /// <summary>No sample is spread over more lines than this.</summary>
    private const int LongestMessage = 20;

    private const long SilenceMicroseconds = 1_000_000;

    private readonly Lock _gate = new();
    private readonly IClock _clock;
    private readonly LineSplitter _lines;
    private readonly ShapeTrust _trust = new();
    private readonly NumberLine _numbers;
    private readonly ChannelNames _names;
    private readonly double[] _waiting;
    private int _waitingLines;
    private long _lastHeard;
    private long _passedOver;
    private bool _hasHeard;
    private bool _lineIsTorn;
    private bool _heardNonsense;

    public SerialSensor(int channels, IClock clock, ChannelNames? names = null)
    {
        names ??= new();
        _clock = clock;
        _lines = new LineSplitter(NumberLine.Longest, TakeLine);
        (_numbers, _names) = (new NumberLine(channels, names), names);
        _waiting = new double[Backlog * channels];
        _lastHeard = clock.Microseconds;
    }

    /// <summary>Lines that did not hold one number for each channel.</summary>
    public long Unreadable { get; private set; }

    /// <summary>Lines with the right count of numbers, whose shape was not the trusted one.</summary>
    public long Untrusted { get; private set; }

    /// <summary>Readings that gave way to newer ones before a tick could use them.</summary>
    public long Surplus { get; private set; }

    public IEnumerable<string> Remarks
    {
        get
        {
            if (_numbers.Contested is var (one, other))
            {
                yield return $"The board prints both \"{one}\" and \"{other}\". Give --value enough of a name to tell them apart.";
            }
            else if (Unreadable > 0)
            {
                yield return $"{Unreadable} lines from the board did not hold one number for each channel. If they hold more, choose with --value, and print decimals with a point.";
            }

            if (_passedOver > LongestMessage)
            {
                yield return $"The last {_passedOver} lines from the board did not give {string.Join(" and ", _names.Names)}. Check the labels against --value.";
            }

            if (Untrusted >= ShapeTrust.LinesToTrust)
            {
                yield return $"{Untrusted} lines were passed over, because only the kind of line that keeps coming is trusted.";
            }

            if (Surplus > 0)
            {
                yield return $"{Surplus} readings came too fast to be used: set the model's period to the board's.";
            }
        }
    }

    /// <summary>Takes bytes from the port, on any one thread.</summary>
    public void Receive(byte[] bytes, int count)
    {
        lock (_gate)
        {
            long now = _clock.Microseconds;
            _lineIsTorn |= !_hasHeard && now - _lastHeard < TornMicroseconds;
            (_hasHeard, _lastHeard) = (true, now);
            _lines.Take(bytes.AsSpan(0, count));
        }
    }

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        lock (_gate)
        {
            bool heardNonsense = _heardNonsense;
            _heardNonsense = false;
            if (_waitingLines == 0)
            {
                return heardNonsense ? MissingCause.Invalid
                    : _clock.Microseconds - _lastHeard < SilenceMicroseconds ? MissingCause.NotReady
                    : MissingCause.Timeout;
            }

            _waiting.AsSpan(0, readings.Length).CopyTo(readings);
            DropOldest();
            return MissingCause.None;
        }
    }

    private void TakeLine(ReadOnlySpan<byte> line)
    {
        if (_lineIsTorn)
        {
            _lineIsTorn = false;
            return;
        }

        LineOutcome outcome = _numbers.Read(line, out LineShape shape);
        if (outcome == LineOutcome.Incomplete)
        {
            _passedOver++;
            return;
        }

        if (outcome == LineOutcome.Unreadable)
        {
            Unreadable++;
            _heardNonsense = true;
            if (line.Contains(ReconnectingPort.Break))
            {
                _trust.Loosen();
            }

            return;
        }

        if (!_numbers.GoesByLabels && !_trust.Admits(shape, _numbers.Readings))
        {
            Untrusted++;
            _heardNonsense = true;
            return;
        }

        if (_names.AreAnchors && _waitingLines > 0)
        {
            // Each anchor's latest range waits for the next tick.
            for (int channel = 0; channel < _numbers.Readings.Length; channel++)
            {
                _waiting[channel] = double.IsNaN(_numbers.Readings[channel])
                    ? _waiting[channel]
                    : _numbers.Readings[channel];
            }

            return;
        }

        if (_waitingLines == Backlog)
        {
            Surplus++;
            DropOldest();
        }

        _passedOver = 0;
        _numbers.Readings.CopyTo(_waiting.AsSpan(_waitingLines++ * _numbers.Readings.Length));
    }

    private void DropOldest()
    {
        _waiting.AsSpan(_numbers.Readings.Length).CopyTo(_waiting);
        _waitingLines--;
    }
}
