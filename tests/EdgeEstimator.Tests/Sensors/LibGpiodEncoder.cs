using System.Device.Gpio;
using EdgeEstimator.Devices.Emulation;

namespace EdgeEstimator.Tests.Sensors;

/// <summary>
/// An encoder on pins 17 and 27 behind a driver that behaves as LibGpiodV2Driver's source says: events come with the
/// subscriptions' lock held, closing takes that inside the lock that reads need, and a signal drops a subscription.
/// As on a Pi 3 or 4, the events have a driver of their own, which asks Linux for the line whenever a callback is
/// added or removed. Linux refuses a line that is held.
/// </summary>
internal sealed class LibGpiodEncoder : EmulatedGpio
{
    private readonly Lock _subscriptions = new();
    private readonly HashSet<int> _dropped = [];
    private readonly HashSet<int> _held = [];
    private int _count;

    /// <summary>Reads that were made from an event, each of which can deadlock with closing.</summary>
    public int ReadsInsideEvents { get; private set; }

    public bool HoldsLines => _held.Count > 0;

    public void Interrupt(params int[] pins) => _dropped.UnionWith(pins);

    /// <summary>Turns one count, and gives the event without delivering it.</summary>
    public PinValueChangedEventArgs Turn(int direction)
    {
        PinValue before = Level(17);
        _count += direction;
        int pin = Level(17) != before ? 17 : 27;
        return new(Level(pin) == PinValue.High ? PinEventTypes.Rising : PinEventTypes.Falling, pin);
    }

    public void Deliver(PinValueChangedEventArgs edge)
    {
        lock (_subscriptions)
        {
            if (!_dropped.Contains(edge.PinNumber))
            {
                Raise(edge);
            }
        }
    }

    public override void Sense(double value)
    {
        while (_count != value)
        {
            Deliver(Turn(Math.Sign(value - _count)));
        }
    }

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        PinChangeEventHandler callback
    )
    {
        Request(pinNumber);
        _dropped.Remove(pinNumber);
        base.AddCallbackForPinValueChangedEvent(pinNumber, eventTypes, callback);
    }

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback)
    {
        Request(pinNumber);
        base.RemoveCallbackForPinValueChangedEvent(pinNumber, callback);
    }

    protected override void ClosePin(int pinNumber)
    {
        _held.Remove(pinNumber);
        base.ClosePin(pinNumber);
    }

    protected override void OpenPin(int pinNumber)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(pinNumber, PinCount);
        base.OpenPin(pinNumber);
    }

    protected override PinValue Read(int pinNumber)
    {
        ReadsInsideEvents += _subscriptions.IsHeldByCurrentThread ? 1 : 0;
        return Level(pinNumber);
    }

    protected override void Write(int pinNumber, PinValue value) => throw new InvalidOperationException();

    private void Request(int pin)
    {
        if (!_held.Add(pin))
        {
            throw new IOException("Device or resource busy");
        }
    }

    private PinValue Level(int pin) => pin == 17 ? (_count & 3) is 1 or 2 : (_count & 3) is 2 or 3;
}
