using System.Device.Gpio;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>
/// The pins of a board with one emulated sensor on them. It keeps their modes and callbacks; a
/// subclass gives their levels.
/// </summary>
internal abstract class EmulatedGpio : GpioDriver, IEmulatedChip
{
    private readonly Dictionary<int, PinMode> _modes = [];
    private readonly Dictionary<int, PinChangeEventHandler> _callbacks = [];

    public bool IsPlugged { get; set; } = true;

    protected override int PinCount => 28;

    public abstract void Sense(double value);

    protected void Raise(PinValueChangedEventArgs edge) =>
        _callbacks.GetValueOrDefault(edge.PinNumber)?.Invoke(this, edge);

    protected override void OpenPin(int pinNumber) => _modes[pinNumber] = PinMode.Input;

    protected override void ClosePin(int pinNumber)
    {
        _modes.Remove(pinNumber);
        _callbacks.Remove(pinNumber);
    }

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        PinChangeEventHandler callback
    ) => _callbacks[pinNumber] = callback;

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        _callbacks.Remove(pinNumber);

    protected override WaitForEventResult WaitForEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException("No sensor here waits for an edge.");
}
