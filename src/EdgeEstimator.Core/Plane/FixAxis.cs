using EdgeEstimator.Adaptive;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Plane;

/// <summary>
/// One coordinate of a fix. On the globe it is followed in metres from the last good fix, on a scale that wraps, so that
/// no number grows with the journey.
/// </summary>
internal sealed class FixAxis
{
    public readonly AdaptiveEstimator Track;

    /// <summary>The metres in one unit of the coordinate, at the last good fix.</summary>
    public double Scale;

    /// <summary>Whether the track would not simply take the present fix.</summary>
    public bool Doubts;

    private readonly double _ownTurn,
        _trackTurn;

    /// <summary>The last good fix, and where it lies on the track's scale.</summary>
    private double _origin,
        _mark;

    public FixAxis(ModelInfo info, AdaptiveSettings settings, double ownTurn)
    {
        Track = new AdaptiveEstimator(info, settings);
        _ownTurn = ownTurn;
        _trackTurn = settings.Turn;
    }

    public double Value => _origin + (Circle.Difference(Track.State(0), _mark, _trackTurn) / Scale);

    public void Reset()
    {
        Track.Reset();
        _origin = _mark = 0;
        Scale = 1;
    }

    public double OnTrack(double reading) =>
        Circle.Difference(_mark + (Scale * Circle.Difference(reading, _origin, _ownTurn)), 0, _trackTurn);

    /// <summary>Measures from this reading from now on. A first one is put at the middle of the track's scale.</summary>
    public void MoveOrigin(double reading, bool isFirst)
    {
        _mark = isFirst ? 0 : OnTrack(reading);
        _origin = reading;
    }
}
