using System.Device.Gpio;
using EdgeEstimator.Sampling;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>An HC-SR04. A failed measurement hears no echo, and an unplugged one leaves the pin low.</summary>
internal sealed class EmulatedHcsr04(IClock clock, int trigger, int echo) : EmulatedGpio
{
    private const long BurstMicroseconds = 450;
    private const long NoEchoMicroseconds = 38_000;

    /// <summary>
    /// What a look at a pin costs. A simulated clock would otherwise stand still while the driver watches.
    /// </summary>
    private const long LookMicroseconds = 2;

    private double _millimetres = double.NaN;
    private long? _triggerRose;
    private long _rise;
    private long _fall;

    public bool EchoIsStuckHigh { get; set; }

    /// <summary>When the last burst was asked for.</summary>
    public long LastTrigger { get; private set; }

    /// <summary>Called before each look at the echo pin, to let time pass as a busy system does.</summary>
    public Action? BeforeLook { get; set; }

    public override void Sense(double value) => _millimetres = value;

    protected override PinValue Read(int pinNumber)
    {
        BeforeLook?.Invoke();
        if (clock is SimulatedClock simulated)
        {
            simulated.Microseconds += LookMicroseconds;
        }

        long now = clock.Microseconds;
        return pinNumber == echo && IsPlugged && (EchoIsStuckHigh || (now >= _rise && now < _fall));
    }

    protected override void Write(int pinNumber, PinValue value)
    {
        if (pinNumber != trigger)
        {
            return;
        }

        long now = clock.Microseconds;
        if (value == PinValue.Low && now - _triggerRose >= 10)
        {
            LastTrigger = now;
            _rise = now + BurstMicroseconds;
            _fall =
                _rise
                + (
                    _millimetres <= 4000 ? (long)Math.Round(Math.Max(_millimetres, 20) * 2 / 0.343) : NoEchoMicroseconds
                );
        }

        _triggerRose = value == PinValue.High ? now : null;
    }
}
