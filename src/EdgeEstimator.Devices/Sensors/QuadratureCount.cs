namespace EdgeEstimator.Devices.Sensors;

/// <summary>
/// Counts the edges of pins 0 and 1, upward when 0 leads. A bouncing contact steps to and fro and cancels out, so there
/// is no debounce time to lose counts in.
/// </summary>
internal sealed class QuadratureCount
{
    private const int CountsPerCycle = 4;

    /// <summary>
    /// Each pin may have a thread of its own. Events of two threads that come this close may have changed places.
    /// </summary>
    private const long RaceMicroseconds = 1000;

    /// <summary>
    /// A shaft that is fast enough for its events to change places gives its next edge within this time.
    /// </summary>
    private const long NextEdgeMicroseconds = 10_000;

    private readonly bool[] _isHigh = new bool[2];
    private int _direction;
    private int _lastPin;
    private int _lastThread;
    private long _lastTime;
    private bool _justReversed;
    private bool _mayHaveSwapped;
    private bool _guessed;

    public long Count { get; private set; }

    public bool IsHigh(int pin) => _isHigh[pin];

    /// <summary>Takes the pins' levels as they are, without counting.</summary>
    public void Begin(bool first, bool second) => (_isHigh[0], _isHigh[1]) = (first, second);

    /// <summary>Whether a count was guessed since the last call, or may yet be corrected.</summary>
    public bool TakeDoubt(long now)
    {
        bool isDoubtful = _guessed || AwaitsNextEdge(now);
        _guessed = false;
        return isDoubtful;
    }

    /// <summary>The pins were seen to agree with the count, so no edge before now is missing.</summary>
    public void Confirm() => _justReversed = false;

    /// <summary>
    /// Counts an event: the pin, its level after the edge, and when and on which thread it was reported.
    /// </summary>
    public void Take(int pin, bool isHigh, long now, int thread)
    {
        if (_isHigh[pin] == isHigh)
        {
            StepUnreported(pin);
        }

        int before = _direction;
        bool undoesSwap = AwaitsNextEdge(now);
        _mayHaveSwapped =
            _justReversed && pin != _lastPin && thread != _lastThread && now - _lastTime < RaceMicroseconds;
        (_lastTime, _lastThread) = (now, thread);
        Step(pin);
        if (undoesSwap && _direction != before)
        {
            // Two edges in the wrong order look like two steps back. The shaft has gone on, so it never turned round.
            KeepDirection(_direction);
        }
    }

    /// <summary>Counts up to the pins' levels, when their events have not come.</summary>
    public void CatchUp(bool first, bool second)
    {
        bool firstMoved = first != _isHigh[0];
        bool secondMoved = second != _isHigh[1];
        if (firstMoved && secondMoved)
        {
            Begin(first, second);
            Count += 2 * _direction;
            (_guessed, _justReversed) = (true, false);
        }
        else if (firstMoved || secondMoved)
        {
            StepUnreported(firstMoved ? 0 : 1);
        }
    }

    private bool AwaitsNextEdge(long now) => _mayHaveSwapped && now - _lastTime < NextEdgeMicroseconds;

    private void StepUnreported(int pin)
    {
        // Without the lost edge, the one after it looked like a step back.
        bool cameBeforeLast = _justReversed && pin != _lastPin;
        Step(pin);
        (_guessed, _mayHaveSwapped) = (true, false);
        if (cameBeforeLast)
        {
            KeepDirection(-_direction);
        }
    }

    private void KeepDirection(int direction)
    {
        Count += CountsPerCycle * direction;
        (_guessed, _justReversed, _direction) = (true, false, direction);
    }

    private void Step(int pin)
    {
        _isHigh[pin] = !_isHigh[pin];
        int direction = (_isHigh[0] != _isHigh[1]) == (pin == 0) ? 1 : -1;
        Count += direction;
        (_justReversed, _direction, _lastPin) = (direction == -_direction, direction, pin);
    }
}
