using EdgeEstimator.Fusion;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>How another sensor follows a position sensor: a least-squares line through their changes.</summary>
/// <param name="Slope">What the other must be multiplied by.</param>
/// <param name="Delay">By how many seconds the readings come later than the other.</param>
/// <param name="Left">The share of the readings' changes that the other leaves unexplained.</param>
/// <param name="Varied">The share of them that is not a steady speed, which shows no delay.</param>
/// <param name="Span">Over how many readings the changes are taken.</param>
/// <param name="Count">How many separate changes that gives.</param>
internal sealed record Relation(double Slope, double Delay, double Left, double Varied, int Span, double Count)
{
    /// <summary>Sensors of one moving thing share more than this of their changes.</summary>
    public const double Related = 0.5;

    /// <summary>Below this share, the sensors' own errors may bend the slope and the delay anywhere.</summary>
    public const double Clear = 0.8;

    /// <summary>Unrelated sensors agree over fewer spans than this by chance.</summary>
    private const int LeastSpans = 12;

    /// <summary>A delay must shrink what is left by this many times what chance does.</summary>
    private const double Significant = 3;

    /// <summary>A swing fits again after each half period, so a farther delay must leave a third as much.</summary>
    private const double Clearer = 3;

    /// <summary>A change that misses the line by this many times the eighth decile is false, or a slip.</summary>
    private const double Wild = 5;

    public double Explained => 1 - Left;

    /// <summary>The share by which the slope may be off: four standard errors, and what noise takes off it.</summary>
    public double SlopeDoubt => (4 * Math.Sqrt(Left / Count)) + Left;

    /// <summary>Differences of the order take out the other's bias. Null if the two hardly ever meet.</summary>
    public static Relation? Find(Course readings, Course other, int order, double rowPeriod)
    {
        double longest = 0.98 * Reckoner.LongestDelay * rowPeriod,
            step = Math.Max(longest / 60, readings.Period);
        Relation? BestSpan(double delay)
        {
            var pairing = new Pairing(readings, other, delay);
            IEnumerable<Relation> lines = pairing.Spans(LeastSpans).Select(span => Through(pairing, span, order));
            return lines.Where(line => line.Count >= LeastSpans / 2).MinBy(line => line.Left + (2 / line.Count));
        }

        IEnumerable<Relation> Scan(Course mine, double centre, double apart, int steps, int span) =>
            from k in ParallelEnumerable.Range(-steps, (2 * steps) + 1).AsOrdered()
            select Through(new Pairing(mine, other, Math.Clamp(centre + (k * apart), -longest, longest)), span, order);
        if (BestSpan(0) is not { } prompt)
        {
            return null;
        }

        Course start = readings with { Points = [.. readings.Points.Take(3000)] };
        Relation best = Scan(start, 0, step, (int)(longest / step), (int)(4 * step / readings.Period))
            .Where(line => line.Count >= LeastSpans && line.Explained > Clear)
            .OrderBy(line => Math.Abs(line.Delay))
            .Aggregate(prompt with { Left = 1 }, (near, far) => Clearer * far.Left < near.Left ? far : near);

        // Each round looks closer. A better delay lets shorter spans agree, and those show it more sharply.
        best = best.Delay == 0 ? prompt : best;
        for (step *= 2; step >= 0.02 * Math.Min(readings.Period, other.Period); step /= 3)
        {
            best = BestSpan(Scan(readings, best.Delay, step, 4, best.Span).MinBy(line => line.Left)!.Delay) ?? best;
        }

        double gain = Math.Log(Through(new Pairing(readings, other, 0), best.Span, order).Left / best.Left);
        return best.Left < (1 - Clear) * best.Varied && gain > Significant * 2 / Math.Sqrt(best.Count) ? best : prompt;
    }

    private static Relation Through(Pairing pairing, int span, int order)
    {
        (List<Pairing.Pair> changes, double count) = pairing.Changes(span, order);
        Relation From(double slope, bool trimsAtOnce)
        {
            (double left, double varied) = (1, 0);
            for (int round = 0; round < 3 && changes.Count > 0; round++)
            {
                double Miss(Pairing.Pair change) => Math.Abs(change.Reading - (slope * change.Other));
                double reach = round > 0 || trimsAtOnce ? Wild * changes.Select(Miss).Quantile(0.8) : double.MaxValue;
                List<Pairing.Pair> kept = changes.FindAll(change => Miss(change) <= reach);
                double readings = kept.Sum(change => change.Reading * change.Reading),
                    products = kept.Sum(change => change.Reading * change.Other),
                    others = kept.Sum(change => change.Other * change.Other);
                slope = readings * others > 0 ? products / others : 0;
                left = slope == 0 ? 1 : 1 - (slope * products / readings) + 1e-12;
                varied = 1 - (Math.Pow(kept.Sum(change => change.Reading), 2) / (kept.Count * readings));
            }

            return new Relation(slope, pairing.Delay, left, varied, span, count);
        }

        // False readings of the other flatten a line through all changes, so the middling ratio is a second start.
        Relation line = From(0, trimsAtOnce: false);
        IEnumerable<double> ratios = changes.Select(change => change.Reading / change.Other).Where(double.IsFinite);
        return line.Explained < Clear && From(ratios.Median(), true) is var next && next.Left < line.Left ? next : line;
    }
}
