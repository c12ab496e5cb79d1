using System.Device.Gpio;

namespace EdgeEstimator.Devices.Emulation;

/// <summary>
/// A quadrature encoder that turns, edge by edge, to each count it is given. A failed measurement is an edge
/// that goes unreported.
/// </summary>
internal sealed class EmulatedEncoder(int a, int b) : EmulatedGpio
{
    /// <summary>Keeps a plant that runs away from holding up the loop.</summary>
    private const int MostEdgesAtOnce = 100_000;

    private readonly PinValueChangedEventArgs[] _edgeIntoPhase =
    [
        new(PinEventTypes.Falling, b),
        new(PinEventTypes.Rising, a),
        new(PinEventTypes.Rising, b),
        new(PinEventTypes.Falling, a),
    ];

    private readonly PinValueChangedEventArgs[] _edgeBackIntoPhase =
    [
        new(PinEventTypes.Falling, a),
        new(PinEventTypes.Falling, b),
        new(PinEventTypes.Rising, a),
        new(PinEventTypes.Rising, b),
    ];

    private long _count;
    private bool _hidesNextEdge;

    private int Phase => (int)(_count & 3);

    public override void Sense(double value)
    {
        _hidesNextEdge |= double.IsNaN(value);
        int edges =
            IsPlugged && !double.IsNaN(value)
                ? (int)Math.Clamp(Math.Round(value) - _count, -MostEdgesAtOnce, MostEdgesAtOnce)
                : 0;
        for (int edge = 0; edge < Math.Abs(edges); edge++)
        {
            _count += Math.Sign(edges);
            if (!_hidesNextEdge)
            {
                Raise((edges > 0 ? _edgeIntoPhase : _edgeBackIntoPhase)[Phase]);
            }

            _hidesNextEdge = false;
        }
    }

    protected override PinValue Read(int pinNumber) => pinNumber == a ? Phase is 1 or 2 : Phase is 2 or 3;

    protected override void Write(int pinNumber, PinValue value) =>
        throw new InvalidOperationException("An encoder's pins are inputs.");
}
