using System.Device.Gpio;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// Counts every edge of a quadrature encoder, upward when A leads B. A bouncing contact steps to and fro and cancels
/// out, so there is no debounce time to lose counts in.
/// </summary>
internal sealed class QuadratureChip : IChip, IDisposable
{
    private readonly Lock _gate = new();
    private readonly GpioController _pins;
    private readonly int _a;
    private readonly int _b;
    private int _phase;
    private int _direction = 1;
    private long _count;
    private bool _skipped;

    public QuadratureChip(GpioController pins, int a, int b)
    {
        (_pins, _a, _b) = (pins, a, b);
        pins.OpenPin(a, PinMode.InputPullUp);
        pins.OpenPin(b, PinMode.InputPullUp);
        _phase = ReadPhase();
        pins.RegisterCallbackForPinValueChangedEvent(a, PinEventTypes.Rising | PinEventTypes.Falling, OnEdge);
        pins.RegisterCallbackForPinValueChangedEvent(b, PinEventTypes.Rising | PinEventTypes.Falling, OnEdge);
    }

    /// <summary>An encoder that is unplugged looks like one at rest.</summary>
    public bool TryStart() => true;

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        lock (_gate)
        {
            MissingCause cause = _skipped ? MissingCause.Invalid : MissingCause.None;
            readings[0] = _count;
            _skipped = false;
            return cause;
        }
    }

    public void Dispose()
    {
        foreach (int pin in (ReadOnlySpan<int>)[_a, _b])
        {
            _pins.UnregisterCallbackForPinValueChangedEvent(pin, OnEdge);
            _pins.ClosePin(pin);
        }
    }

    /// <summary>Reads both levels afresh, because a driver may deliver the two pins' events out of order.</summary>
    private void OnEdge(object sender, PinValueChangedEventArgs edge)
    {
        lock (_gate)
        {
            try
            {
                MoveTo(ReadPhase());
            }
            catch (Exception error) when (error is IOException or InvalidOperationException)
            {
                // An edge can come while the pins are being closed, and must not end the driver's thread.
                _skipped = true;
            }
        }
    }

    private void MoveTo(int phase)
    {
        int steps = (phase - _phase) & 3;
        _phase = phase;
        if (steps == 2)
        {
            // Both pins changed unseen. The shaft most likely kept its direction, and this tick says that it was a guess.
            _count += 2 * _direction;
            _skipped = true;
        }
        else if (steps != 0)
        {
            _direction = steps == 1 ? 1 : -1;
            _count += _direction;
        }
    }

    private int ReadPhase() =>
        (_pins.IsHigh(_a), _pins.IsHigh(_b)) switch
        {
            (false, false) => 0,
            (true, false) => 1,
            (true, true) => 2,
            (false, true) => 3,
        };
}
