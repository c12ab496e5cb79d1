using EdgeEstimator.Maths;

namespace EdgeEstimator.Cauchy;

/// <summary>
/// The noise that has entered two states and that no reading has seen yet, as a list of scaled directions.
/// </summary>
internal sealed class UnseenNoise
{
    private readonly double[] _vectors;
    private int _count;

    public UnseenNoise(int capacity) => _vectors = new double[2 * (capacity + 1)];

    public void Clear() => _count = 0;

    public bool Touches(int state)
    {
        for (int at = 0; at < 2 * _count; at += 2)
        {
            if (TermPrediction.IsSeen(_vectors[at + state], _vectors[at + 1 - state]))
            {
                return true;
            }
        }

        return false;
    }

    public void Add(double first, double second)
    {
        _vectors[2 * _count] = first;
        _vectors[(2 * _count) + 1] = second;
        if (2 * ++_count == _vectors.Length)
        {
            MergeClosest();
        }
    }

    public void Transform(double[] a)
    {
        for (int at = 0; at < 2 * _count; at += 2)
        {
            double first = _vectors[at],
                second = _vectors[at + 1];
            _vectors[at] = (a[0] * first) + (a[1] * second);
            _vectors[at + 1] = (a[2] * first) + (a[3] * second);
        }
    }

    /// <summary>
    /// Moves out the noise that a reading sees, in the reading's coordinates, and returns how many directions.
    /// </summary>
    public int TakeSeen(double[] view, double[] seen)
    {
        int taken = 0,
            total = _count;
        _count = 0;
        for (int at = 0; at < 2 * total; at += 2)
        {
            double first = (view[0] * _vectors[at]) + (view[1] * _vectors[at + 1]),
                second = (view[2] * _vectors[at]) + (view[3] * _vectors[at + 1]);
            if (TermPrediction.IsSeen(first, second))
            {
                seen[2 * taken] = first;
                seen[(2 * taken++) + 1] = second;
            }
            else
            {
                Add(_vectors[at], _vectors[at + 1]);
            }
        }

        return taken;
    }

    /// <summary>
    /// Parallel Cauchy noises add exactly, so a long outage adds up the two that span the least area.
    /// </summary>
    private void MergeClosest()
    {
        double[] v = _vectors;
        int kept = 0,
            merged = 2,
            last = 2 * --_count;
        double least = double.MaxValue;
        for (int i = 0; i < last; i += 2)
        {
            for (int j = i + 2; j <= last; j += 2)
            {
                double area = PortableMath.Abs((v[i] * v[j + 1]) - (v[i + 1] * v[j]));
                if (area < least)
                {
                    least = area;
                    kept = i;
                    merged = j;
                }
            }
        }

        double sign = (v[kept] * v[merged]) + (v[kept + 1] * v[merged + 1]) < 0 ? -1 : 1;
        v[kept] += sign * v[merged];
        v[kept + 1] += sign * v[merged + 1];
        v[merged] = v[last];
        v[merged + 1] = v[last + 1];
    }
}
