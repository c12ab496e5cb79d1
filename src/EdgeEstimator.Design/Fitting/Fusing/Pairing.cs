namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>
/// A position sensor's readings beside another sensor's course at the same times. They are compared by differences of
/// their means over spans of readings: the mean takes out jitter, and the differences an offset and an aid's bias.
/// </summary>
internal sealed class Pairing
{
    /// <summary>Spans overlap, and a new one begins this many times in each.</summary>
    private const int Overlap = 4;

    /// <summary>The sums of all the pairs before each.</summary>
    private readonly Pair[] _sums;

    public Pairing(Course readings, Course other, double delay)
    {
        IEnumerable<Course.Point> beside = other.At(readings.Points.Select(point => point.Time - delay));
        static Pair Join(Course.Point a, Course.Point b) => new(a.Time, a.Position, b.Position, b.Stretch);
        (Delay, Pairs) = (delay, [.. readings.Points.Zip(beside, Join).Where(pair => !double.IsNaN(pair.Other))]);
        Pair sum = default;
        _sums = [sum, .. Pairs.Select(pair => sum -= Pairs[0] - pair)];
    }

    /// <summary>By how much the readings come later than the other.</summary>
    public double Delay { get; }

    public Pair[] Pairs { get; }

    /// <summary>From one reading upward, doubling while the log still holds so many.</summary>
    public IEnumerable<int> Spans(int leastCount) =>
        Enumerable.Range(0, 24).Select(power => 1 << power).TakeWhile(span => leastCount * span <= Pairs.Length);

    /// <summary>How far the two sensors' derivatives of an order lie apart.</summary>
    public IEnumerable<double> Apart(int span, int order) =>
        Changes(span, order).Changes.Select(change => change.Apart).DefaultIfEmpty();

    /// <summary>Derivatives from the means of neighbouring spans, and how many of them would not overlap.</summary>
    public (List<Pair> Changes, double Independent) Changes(int span, int order)
    {
        Pair Mean(int first) => (_sums[first + span] - _sums[first]) / span;
        Pair Derivative(int first, int degree) =>
            degree == 0
                ? Mean(first)
                : (Derivative(first + span, degree - 1) - Derivative(first, degree - 1))
                    / ((Mean(first + (degree * span)).Time - Mean(first).Time) / degree);
        var changes = new List<Pair>();
        (int stride, int length) = (Math.Max(span / Overlap, 1 + (Pairs.Length / 20_000)), (order + 1) * span);
        for (int first = 0; first + length <= Pairs.Length; first += stride)
        {
            Pair change = Derivative(first, order);
            if (Pairs[first].Stretch == Pairs[first + length - 1].Stretch && double.IsFinite(change.Apart))
            {
                changes.Add(change);
            }
        }

        return (changes, changes.Count * Math.Min((double)stride / span, 1));
    }

    internal readonly record struct Pair(double Time, double Reading, double Other, int Stretch = 0)
    {
        public double Apart => Reading - Other;

        public static Pair operator -(Pair a, Pair b) => new(a.Time - b.Time, a.Reading - b.Reading, a.Other - b.Other);

        public static Pair operator /(Pair a, double by) => new(a.Time / by, a.Reading / by, a.Other / by);
    }
}
