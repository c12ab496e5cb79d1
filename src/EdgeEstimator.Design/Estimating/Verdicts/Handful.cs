namespace EdgeEstimator.Design.Estimating.Verdicts;

/// <summary>Sees a dead sensor that hops among a few values, whichever those are.</summary>
internal sealed class Handful
{
    private const int MostValues = 12;

    /// <summary>A live sensor keeps to one level, or flickers over neighbouring steps, for this share of a log.</summary>
    private const double Level = 0.7;

    /// <summary>A target that steps between levels changes on fewer of its readings than this.</summary>
    private const double Restless = 0.15;

    private readonly SortedList<double, long> _counts = [];
    private double _last;
    private long _changes;

    public bool IsSeen
    {
        get
        {
            if (_counts.Count is < 3 or > MostValues)
            {
                return false;
            }

            double[] gaps = [.. _counts.Keys.Zip(_counts.Keys.Skip(1), (below, above) => above - below)];

            // Noise heaps its values, and rounding in another unit may make one step twice another.
            double widest = 4 * _counts.Values.Min() < _counts.Values.Max() ? 2.5 : 1.3;
            long together = 0,
                all = _counts.Values.Sum();
            long most = _counts
                .Values.Select(
                    (count, at) => together = count + (at > 0 && gaps[at - 1] < widest * gaps.Min() ? together : 0)
                )
                .Max();
            return most < Level * all && _changes > Restless * all;
        }
    }

    public void Add(double reading)
    {
        if (_counts.Count <= MostValues)
        {
            _counts[reading] = _counts.GetValueOrDefault(reading) + 1;
            (_changes, _last) = (_changes + (reading == _last ? 0 : 1), reading);
        }
    }
}
