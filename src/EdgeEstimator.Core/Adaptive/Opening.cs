using EdgeEstimator.Maths;

namespace EdgeEstimator.Adaptive;

/// <summary>
/// The first few readings, before there is a track to hold any of them against. One that lies far from all the others,
/// by the measure of how near those lie to each other, is a spike. The rest give a first position, velocity and noise.
/// </summary>
internal sealed class Opening
{
    private const int Length = 6;

    /// <summary>A spike is lonelier than the middling reading by this factor, squared. Among so few, a smaller one comes by chance.</summary>
    private const double Lonely = 25 * 25;

    /// <summary>A guess at the noise that is five times too small, or too large, is soon put right.</summary>
    private const double Neighbourly = 25;

    private readonly double[] _readings = new double[Length];
    private readonly double[] _gaps = new double[Length];
    private readonly double[] _loneliness = new double[Length];
    private readonly NoiseLearner _learner;
    private readonly double _turn;
    private int _count;

    public Opening(NoiseLearner learner, double turn)
    {
        _learner = learner;
        _turn = turn;
    }

    public bool IsFull => _count == Length;

    public int Count => _count;

    /// <summary>The mean change in a period.</summary>
    public double Velocity { get; private set; }

    /// <summary>The variance of one change: about the mean if there are enough to give one, else about zero.</summary>
    public double Scatter { get; private set; }

    public void Reset() => _count = 0;

    /// <summary>Adds a reading, and says whether it is believed.</summary>
    /// <param name="reading">The reading.</param>
    /// <param name="gap">The periods since the last.</param>
    /// <param name="reach">The square of a distance that noise can explain; 0 if that is not known.</param>
    public bool Add(double reading, double gap, double reach)
    {
        // A sensor that has not changed yet keeps the opening open. The last reading then makes way.
        _count = IsFull ? Length - 1 : _count;
        _readings[_count] = reading;
        _gaps[_count] = gap;
        _loneliness[_count] = double.MaxValue;
        for (int i = 0; i < _count; i++)
        {
            double distance = Circle.Difference(reading, _readings[i], _turn);
            _learner.NoteChange(distance);
            distance *= distance;
            _loneliness[i] = distance < _loneliness[i] ? distance : _loneliness[i];
            _loneliness[_count] = distance < _loneliness[_count] ? distance : _loneliness[_count];
        }

        _count++;
        double usual = MiddlingLoneliness(), step = _learner.StepSquared;
        double limit = _count == 2 && reach != 0 ? 0 : Lonely * (usual < step && reach == 0 ? step : usual);
        limit = limit < reach ? reach : limit;
        bool believed = Summarise(limit);
        if (limit < Scatter)
        {
            // The readings lie in two groups, as when some are a dead sensor's zeros. The way between those is neither noise nor motion.
            Scatter = limit * (1 / Neighbourly);
            Velocity = 0;
        }

        return believed;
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

            middle = 2 * notLonelier >= (IsFull ? _count : _count + 1) && _loneliness[i] < middle ? _loneliness[i] : middle;
        }

        return _count == 1 ? 0 : middle;
    }

    private bool Summarise(double limit)
    {
        double sum = 0, squares = 0, waited = 0, last = 0;
        int changes = -1;
        bool believed = false;
        for (int i = 0; i < _count; i++)
        {
            // Of two that disagree, the first stands until a third decides.
            believed = _loneliness[i] <= limit || (i == 0 && _count <= 2);
            waited += _gaps[i];
            if (believed)
            {
                double change = ++changes == 0 ? 0 : Circle.Difference(_readings[i], last, _turn) / (waited < 1 ? 1 : waited);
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
