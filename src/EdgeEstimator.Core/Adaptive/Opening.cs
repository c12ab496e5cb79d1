using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// The first few readings, before there is a track to hold any of them against. One that lies far from all the others,
/// by the measure of how near those lie to each other, is a spike. The rest give a first position, velocity and noise.
/// </summary>
internal sealed class Opening
{
    private const int Length = 6;

    /// <summary>
    /// A spike is lonelier than the middling reading by this factor, squared. Among so few, a smaller
    /// one comes by chance.
    /// </summary>
    private const double Lonely = 25 * 25;

    /// <summary>A guess at the noise that is five times too small, or too large, is soon put right.</summary>
    private const double Neighbourly = 25;

    /// <summary>
    /// A sensor that has not changed yet is taken to resolve a 400th of its reading, squared, so a 16th is a leap.
    /// </summary>
    private const double UnseenStep = 1.0 / (400 * 400);

    /// <summary>As for a track, each reading away from zero outweighs three zeros, up to this many.</summary>
    private const int MostZeros = 64;

    /// <summary>So many readings that agree are a level, from which another may be said to leap.</summary>
    private const int Level = 3;

    private readonly double[] _readings = new double[Length];
    private readonly double[] _gaps = new double[Length];
    private readonly double[] _loneliness = new double[Length];
    private readonly NoiseLearner _learner;
    private readonly double _turn;
    private readonly int _jumpReadings;
    private readonly bool _failsToZero,
        _knowsNoise;

    /// <summary>The square of a distance that the stated noise explains.</summary>
    private readonly double _reach;
    private double _lastBelieved,
        _lastDoubted;
    private int _count,
        _support,
        _doubts;

    public Opening(NoiseLearner learner, AdaptiveSettings settings, double statedVariance)
    {
        _learner = learner;
        _turn = settings.Turn;
        _jumpReadings = settings.JumpReadings;
        _failsToZero = settings.FailsToZero && _turn == 0;
        _knowsNoise = statedVariance != 0;
        _reach = 2 * settings.Gate * settings.Gate * statedVariance;
    }

    /// <summary>Whether there are enough readings to start a track, and something to measure the noise by.</summary>
    public bool IsOver => IsFull && (_knowsNoise || _learner.KnowsStep);

    public int Count => _count;

    /// <summary>The mean change in a period.</summary>
    public double Velocity { get; private set; }

    /// <summary>The variance of one change: about the mean if there are enough to give one, else about zero.</summary>
    public double Scatter { get; private set; }

    private bool IsFull => _count == Length;

    public void Reset() => _count = _support = _doubts = 0;

    /// <summary>
    /// Whether a reading leaps away from those that agree, and has not yet outlasted them. It must then be kept from
    /// everything that learns, or it would be taken for the sensor's step.
    /// </summary>
    /// <param name="reading">The reading.</param>
    /// <param name="gap">The periods since the last.</param>
    public bool Doubts(double reading, double gap)
    {
        double distance = Circle.Difference(reading, _lastBelieved, _turn),
            squared = distance * distance;
        double usual = _learner.KnowsStep
            ? Scatter + (Velocity * Velocity) + _learner.StepSquared
            : UnseenStep * _lastBelieved * _lastBelieved;

        // Two readings are a level if they are the same, but a level of zero gives nothing to measure a leap by.
        bool hasLevel = _learner.KnowsStep ? _support >= Level : _support >= 2 && _lastBelieved != 0;
        if (!hasLevel || squared <= _reach || squared <= Lonely * usual * (gap < 1 ? 1 : gap))
        {
            _doubts = 0;
            return false;
        }

        // Readings that keep changing may be a quick start, so they are waited for half as long.
        bool isZero = _failsToZero && Lonely * reading * reading < squared;
        _doubts += isZero || _doubts == 0 || reading == _lastDoubted ? 1 : 2;
        _lastDoubted = reading;
        return _doubts
            < (
                isZero ? 3 * _support
                : _support < _jumpReadings ? _support
                : _jumpReadings
            );
    }

    /// <summary>Adds a reading, and says whether it is believed.</summary>
    /// <param name="reading">The reading.</param>
    /// <param name="gap">The periods since the last.</param>
    public bool Add(double reading, double gap)
    {
        // A sensor that has not changed yet keeps the opening open. The last reading then makes way.
        _count = IsFull ? Length - 1 : _count;

        // Angles are unwound, or a quick spin would come round to its first readings and make the others look lonely.
        _readings[_count] =
            _count == 0 || _turn == 0
                ? reading
                : _readings[_count - 1] + Circle.Difference(reading, _readings[_count - 1], _turn);
        _gaps[_count] = gap;
        _loneliness[_count] = double.MaxValue;
        int same = 1;
        for (int i = 0; i < _count; i++)
        {
            double distance = _readings[_count] - _readings[i];
            _learner.NoteChange(distance);
            distance *= distance;
            same += distance == 0 ? 1 : 0;
            _loneliness[i] = distance < _loneliness[i] ? distance : _loneliness[i];
            _loneliness[_count] = distance < _loneliness[_count] ? distance : _loneliness[_count];
        }

        _count++;
        if (same >= Level && reading != 0 && Lonely * UnseenStep * reading * reading < _learner.StepSquared)
        {
            BeginAt(reading, same);
        }

        double usual = MiddlingLoneliness(),
            step = _learner.StepSquared;
        double limit =
            !_knowsNoise ? Lonely * (usual < step ? step : usual)
            : _count == 2 || Lonely * usual < _reach ? _reach
            : Lonely * usual;
        bool believed = Summarise(limit);
        if (limit < Scatter)
        {
            // The readings lie in two groups, as when some are a dead sensor's zeros. The way between those is
            // neither noise nor motion.
            Scatter = limit * (1 / Neighbourly);
            Velocity = 0;
        }

        if (believed)
        {
            _support =
                _doubts > 0 ? 1
                : 3 * _support < MostZeros ? _support + 1
                : _support;
            _lastBelieved = reading;
        }

        return believed;
    }

    /// <summary>Keeps only a level, since every change so far was a leap from it and so shows no step.</summary>
    private void BeginAt(double level, int readings)
    {
        _learner.Reset();
        for (_count = 0; _count < readings; _count++)
        {
            _readings[_count] = level;
            _loneliness[_count] = 0;
        }
    }

    private double MiddlingLoneliness()
    {
        double middle = double.MaxValue;
        for (int i = 0; i < _count; i++)
        {
            int notLonelier = 0;
            for (int j = 0; j < _count; j++)
            {
                notLonelier += _loneliness[j] <= _loneliness[i] ? 1 : 0;
            }

            middle =
                2 * notLonelier >= (IsFull ? _count : _count + 1) && _loneliness[i] < middle ? _loneliness[i] : middle;
        }

        return _count == 1 ? 0 : middle;
    }

    private bool Summarise(double limit)
    {
        double sum = 0,
            squares = 0,
            waited = 0,
            last = 0;
        int changes = -1;
        bool believed = false;
        for (int i = 0; i < _count; i++)
        {
            // Of two that disagree, the first stands until a third decides.
            believed = _loneliness[i] <= limit || (i == 0 && _count <= 2);
            waited += _gaps[i];
            if (believed)
            {
                double change = ++changes == 0 ? 0 : (_readings[i] - last) / (waited < 1 ? 1 : waited);
                sum += change;
                squares += change * change;
                last = _readings[i];
                waited = 0;
            }
        }

        Velocity = changes < 2 ? 0 : sum / changes;
        Scatter = changes < 2 ? squares : (squares - (sum * Velocity)) / (changes - 1);
        return believed;
    }
}
