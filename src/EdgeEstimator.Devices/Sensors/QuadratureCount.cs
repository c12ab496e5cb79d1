namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// Counts the edges of pins 0 and 1, upward when 0 leads. A bouncing contact steps to and fro and cancels out, so there
/// is no debounce time to lose counts in.
/// </summary>
internal sealed class QuadratureCount
{
    private readonly bool[] _isHigh = new bool[2];
    private int _direction;
    private int _lastPin;
    private bool _justReversed;

    public long Count { get; private set; }

    /// <summary>Set when a count had to be guessed. The reader clears it.</summary>
    public bool Guessed { get; set; }

    public bool IsHigh(int pin) => _isHigh[pin];

    /// <summary>Takes the pins' levels as they are, without counting.</summary>
    public void Begin(bool first, bool second) => (_isHigh[0], _isHigh[1]) = (first, second);

    /// <param name="pin">0 or 1.</param>
    /// <param name="isHigh">Its level after the edge.</param>
    /// <param name="mayBeLate">Whether it may have happened before the last edge that was counted.</param>
    public void Take(int pin, bool isHigh, bool mayBeLate)
    {
        if (_isHigh[pin] == isHigh)
        {
            // The edge that should have come between went unreported.
            Guessed = true;
            Step(pin, mayBeLate: true);
            mayBeLate = false;
        }

        Step(pin, mayBeLate);
    }

    private void Step(int pin, bool mayBeLate)
    {
        _isHigh[pin] = !_isHigh[pin];
        int direction = (_isHigh[0] != _isHigh[1]) == (pin == 0) ? 1 : -1;
        if (mayBeLate && _justReversed && pin != _lastPin)
        {
            // Two edges in the wrong order look like two steps back. The shaft most likely kept its direction.
            direction = -direction;
            Count += 3 * direction;
            (Guessed, _justReversed, _direction) = (true, false, direction);
            _lastPin = 1 - pin;
            return;
        }

        Count += direction;
        (_justReversed, _direction, _lastPin) = (direction == -_direction, direction, pin);
    }
}
