using System.Device.Gpio;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// A quadrature encoder, counted from the driver's events and checked against its pins at each read. No call into the
/// driver is made from an event or under the lock: libgpiod 2's driver takes its own two locks in either order.
/// </summary>
internal sealed class QuadratureChip : IChip, IDisposable
{
    /// <summary>A pin that has changed is owed an event. One that takes longer than this will not come.</summary>
    private const long LongestEventDelayMicroseconds = 50_000;

    private const long NothingOwed = long.MaxValue;

    private readonly Lock _gate = new();
    private readonly QuadratureCount _count = new();
    private readonly GpioController _controller;
    private readonly IClock _clock;
    private readonly int[] _pins;
    private readonly long[] _events = new long[2];
    private readonly long[] _owedSince = [NothingOwed, NothingOwed];

    private bool _hasStarted;

    public QuadratureChip(GpioController controller, IClock clock, int a, int b)
    {
        (_controller, _clock, _pins) = (controller, clock, [a, b]);
        OpenPins();
        try
        {
            _count.Begin(controller.IsHigh(a), controller.IsHigh(b));
            Array.ForEach(_pins, Listen);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private long Events => Volatile.Read(ref _events[0]) + Volatile.Read(ref _events[1]);

    /// <summary>
    /// Opens the pins anew, because libgpiod 2's driver drops a subscription when a signal interrupts it. An encoder that
    /// is unplugged looks like one at rest.
    /// </summary>
    public bool TryStart()
    {
        if (!_hasStarted)
        {
            return _hasStarted = true;
        }

        Dispose();
        OpenPins();
        (bool first, bool second) = (_controller.IsHigh(_pins[0]), _controller.IsHigh(_pins[1]));
        lock (_gate)
        {
            Array.Fill(_owedSince, NothingOwed);
            _count.CatchUp(first, second);
        }

        Array.ForEach(_pins, Listen);
        return true;
    }

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        long now = _clock.Microseconds;
        long eventsBefore = Events;
        long owedSince = Math.Min(Check(0, now), Check(1, now));
        lock (_gate)
        {
            if (owedSince == NothingOwed && Events == eventsBefore)
            {
                _count.Confirm();
            }

            bool isDoubtful = _count.TakeDoubt(now) || owedSince < now;
            readings[0] = _count.Count;
            return owedSince < now - LongestEventDelayMicroseconds ? MissingCause.Timeout
                : isDoubtful ? MissingCause.Invalid
                : MissingCause.None;
        }
    }

    public void Dispose()
    {
        Array.ForEach(_pins, StopListening);
        _controller.ClosePins(_pins);
    }

    /// <summary>Holds a pin against the count, and says since when it is owed an event.</summary>
    private long Check(int pin, long now)
    {
        long eventsBefore = Volatile.Read(ref _events[pin]);
        bool isHigh = _controller.IsHigh(_pins[pin]);
        lock (_gate)
        {
            if (isHigh != _count.IsHigh(pin) && _events[pin] == eventsBefore)
            {
                _owedSince[pin] = Math.Min(_owedSince[pin], now);
            }

            return _owedSince[pin];
        }
    }

    private void OpenPins() => _controller.OpenPins((_pins[0], PinMode.InputPullUp), (_pins[1], PinMode.InputPullUp));

    private void Listen(int pin) =>
        _controller.RegisterCallbackForPinValueChangedEvent(pin, PinEventTypes.Rising | PinEventTypes.Falling, OnEdge);

    private void StopListening(int pin)
    {
        try
        {
            _controller.UnregisterCallbackForPinValueChangedEvent(pin, OnEdge);
        }
        catch (Exception error) when (error is InvalidOperationException or IOException)
        {
            // The driver has dropped the subscription, or its owner has disposed it. Or it is a Pi 3's or 4's, which asks
            // libgpiod 2 for the line again and is refused. Closing the pin then ends the subscription.
        }
    }

    private void OnEdge(object sender, PinValueChangedEventArgs edge)
    {
        int pin = edge.PinNumber == _pins[0] ? 0 : 1;
        int thread = Environment.CurrentManagedThreadId;
        lock (_gate)
        {
            _count.Take(pin, edge.ChangeType == PinEventTypes.Rising, _clock.Microseconds, thread);
            _owedSince[pin] = NothingOwed;
            _events[pin]++;
        }
    }
}
