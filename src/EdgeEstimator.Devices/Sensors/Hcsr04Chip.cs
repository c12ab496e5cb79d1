using System.Device.Gpio;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// Reads an HC-SR04 ultrasonic ranger in millimetres, by watching its echo pin. Each edge is known to lie between two
/// looks, so an echo that the scheduler spoiled is dropped, not taken for a distance.
/// </summary>
internal sealed class Hcsr04Chip : IChip, IDisposable
{
    /// <summary>Sound at 20 °C, there and back.</summary>
    public const double MillimetresPerMicrosecond = 0.343 / 2;

    private const long TriggerMicroseconds = 10;

    /// <summary>The datasheet's least cycle, which lets the last burst die away.</summary>
    private const long CycleMicroseconds = 60_000;

    /// <summary>The echo pin rises after the burst, well within this time.</summary>
    private const long LongestRiseMicroseconds = 10_000;

    /// <summary>The rated 4 m. With nothing to hear, the pin stays high for 38 ms.</summary>
    private const long LongestEchoMicroseconds = (long)(4000 / MillimetresPerMicrosecond);

    /// <summary>
    /// Leaves room for modules that listen for longer than the datasheet says. A pin still high after this is stuck.
    /// </summary>
    private const long LongestHighMicroseconds = 250_000;

    /// <summary>An edge is placed midway between two looks, so this keeps its error within 5 mm.</summary>
    private const long WidestGapMicroseconds = 60;

    private const int StartingTries = 3;

    private readonly GpioController _pins;
    private readonly IClock _clock;
    private readonly int _trigger;
    private readonly int _echo;
    private long _lastTrigger = long.MinValue / 2;

    /// <summary>The last time at which the pin had certainly not changed yet.</summary>
    private long _unchanged;
    private bool _edgeWasMissed;

    public Hcsr04Chip(GpioController pins, IClock clock, int trigger, int echo)
    {
        (_pins, _clock, _trigger, _echo) = (pins, clock, trigger, echo);
        pins.OpenPins((trigger, PinMode.Output), (echo, PinMode.InputPullDown));
        pins.Write(trigger, PinValue.Low);
    }

    /// <summary>
    /// There is nothing to set up, so this checks for an answer. A short echo can pass unseen, hence several tries.
    /// </summary>
    public bool TryStart() =>
        Enumerable
            .Range(0, StartingTries)
            .Any(_ => Read(new double[1], _clock.Microseconds + (2 * CycleMicroseconds)) != MissingCause.Timeout);

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        if (_pins.IsHigh(_echo))
        {
            return _clock.Microseconds - _lastTrigger < LongestHighMicroseconds
                ? MissingCause.NoTarget
                : MissingCause.Timeout;
        }

        long quiet = _lastTrigger + CycleMicroseconds;
        if (quiet > _clock.Microseconds && quiet + LongestEchoMicroseconds > deadlineMicroseconds)
        {
            return MissingCause.NotReady;
        }

        WaitUntil(quiet);
        Trigger();
        long riseLimit = _lastTrigger + LongestRiseMicroseconds;
        if (AwaitEdge(high: true, Math.Min(riseLimit, deadlineMicroseconds)) is not { } rise)
        {
            return MissingCause.Timeout;
        }

        bool riseWasMissed = _edgeWasMissed;
        long echoLimit = (long)rise + LongestEchoMicroseconds;
        if (AwaitEdge(high: false, Math.Min(echoLimit, deadlineMicroseconds)) is not { } fall)
        {
            // Out of time is out of range too: the period sets how far the loop can listen.
            return MissingCause.NoTarget;
        }

        readings[0] = (fall - rise) * MillimetresPerMicrosecond;
        return riseWasMissed || _edgeWasMissed ? MissingCause.Invalid : MissingCause.None;
    }

    public void Dispose() => _pins.ClosePins(_trigger, _echo);

    private void Trigger()
    {
        _pins.Write(_trigger, PinValue.High);
        WaitUntil(_clock.Microseconds + TriggerMicroseconds + 1);
        _lastTrigger = _unchanged = _clock.Microseconds;
        _pins.Write(_trigger, PinValue.Low);
    }

    /// <summary>The time at which the echo pin took a level; null if it had not by the limit.</summary>
    private double? AwaitEdge(bool high, long limit)
    {
        while (true)
        {
            long before = _clock.Microseconds;
            bool reached = _pins.IsHigh(_echo) == high;
            long after = _clock.Microseconds,
                earliest = _unchanged;
            _unchanged = before;
            if (reached || after >= limit)
            {
                _edgeWasMissed = after - earliest > WidestGapMicroseconds;
                return reached ? (earliest + after) / 2.0 : null;
            }
        }
    }

    private void WaitUntil(long time)
    {
        while (_clock.Microseconds < time)
        {
            _clock.WaitUntil(time);
        }
    }
}
