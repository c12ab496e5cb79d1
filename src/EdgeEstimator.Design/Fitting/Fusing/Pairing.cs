namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>
/// A position sensor's readings beside another sensor's course at the same times. They are compared by differences of
/// their means over spans of time: the mean takes out jitter, and the differences take out an offset and an aid's bias.
/// </summary>
internal sealed class Pairing
{
    /// <summary>Spans overlap, and a new one begins this many times in each.</summary>
    private const int Overlap = 4;

    /// <summary>
    /// A span must hold this share of its usual readings. A gap of more periods than the second number is an outage.
    /// </summary>
    private const double LeastFill = 0.55;
    private const double LongestStutter = 6;

    private readonly double[] _times;
    private readonly int[] _stretches;
    private readonly double[] _readingSums;
    private readonly double[] _otherSums;

    /// <param name="readings">The position sensor.</param>
    /// <param name="other">The other.</param>
    /// <param name="delay">By how much the readings come later than the other.</param>
    public Pairing(Course readings, Course other, double delay)
    {
        Course beside = other.At(readings, delay);
        int[] rows = [.. Enumerable.Range(0, readings.Times.Length).Where(row => !double.IsNaN(beside.Positions[row]))];
        _times = Array.ConvertAll(rows, row => readings.Times[row]);
        _stretches = Array.ConvertAll(rows, row => beside.Stretches[row]);
        Readings = Array.ConvertAll(rows, row => readings.Positions[row]);
        Others = Array.ConvertAll(rows, row => beside.Positions[row]);
        Period = readings.Period;
        double[] gaps =
        [
            .. _times
                .Zip(_times.Skip(1), (before, after) => after - before)
                .Where(gap => gap < LongestStutter * Period),
        ];
        Spacing = Math.Max(gaps.DefaultIfEmpty().Average(), Period);
        (_readingSums, _otherSums) = (RunningSums(Readings), RunningSums(Others));
    }

    public double[] Readings { get; }

    public double[] Others { get; }

    public double Period { get; }

    /// <summary>The mean time between two readings, with lone losses but without outages.</summary>
    public double Spacing { get; }

    public double Seconds => _times.Length == 0 ? 0 : _times[^1] - _times[0];

    /// <summary>From one period upward, doubling while the log still holds so many.</summary>
    public IEnumerable<double> Spans(int leastCount) =>
        Enumerable
            .Range(0, 30)
            .Select(power => Math.ScaleB(Period, power))
            .TakeWhile(span => leastCount * span <= Seconds);

    /// <summary>The readings less a multiple of the other, as a series.</summary>
    public Series Differences(double factor) =>
        new(
            [.. _times.Select((time, row) => row == 0 ? 0 : time - _times[row - 1])],
            [.. Readings.Zip(Others, (reading, other) => reading - (factor * other))],
            Period
        );

    /// <summary>
    /// The differences of an order between the means of neighbouring spans, and how many of them would not overlap.
    /// </summary>
    public (List<(double Reading, double Other)> Changes, double Independent) Changes(double span, int order)
    {
        var changes = new List<(double, double)>();
        int starts = (int)Math.Clamp(Math.Round(span / Period), 1, Overlap),
            needed = (int)Math.Ceiling(LeastFill * span / Spacing);
        int[] edges = new int[order + 2];
        double[] weights =
        [
            .. Enumerable
                .Range(0, order + 1)
                .Select(k => MathNet.Numerics.SpecialFunctions.Binomial(order, k) * ((order - k) % 2 == 0 ? 1 : -1)),
        ];
        for (int first = 0; first < _times.Length; first += Math.Max(needed / starts, 1))
        {
            bool isWhole = true;
            edges[0] = first;
            for (int k = 1; k < edges.Length; k++)
            {
                edges[k] = Math.Max(edges[k], edges[k - 1]);
                while (edges[k] < _times.Length && _times[edges[k]] < _times[first] + (k * span) - (0.5 * Period))
                {
                    edges[k]++;
                }

                isWhole &= edges[k] - edges[k - 1] >= needed;
            }

            if (isWhole && _stretches[first] == _stretches[edges[^1] - 1])
            {
                changes.Add((Change(_readingSums, edges, weights), Change(_otherSums, edges, weights)));
            }
        }

        return (changes, changes.Count * Math.Max(needed / starts, 1) * Math.Min(Spacing / span, 1));
    }

    private static double Change(double[] sums, int[] edges, double[] weights)
    {
        double change = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            change += weights[k] * (sums[edges[k + 1]] - sums[edges[k]]) / (edges[k + 1] - edges[k]);
        }

        return change;
    }

    private static double[] RunningSums(double[] values)
    {
        double sum = 0;
        return [0, .. values.Select(value => sum += value - values[0])];
    }
}
