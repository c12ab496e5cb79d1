using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>How another sensor's course follows a position sensor's readings.</summary>
/// <param name="Slope">What the other must be multiplied by, by least squares.</param>
/// <param name="Delay">By how many seconds the readings come later than the other.</param>
/// <param name="Explained">The share of the readings' changes that the other then explains, over the span where that is greatest.</param>
/// <param name="Count">How many separate changes that rests on.</param>
internal sealed record Relation(double Slope, double Delay, double Explained, double Count)
{
    /// <summary>Below this share, the sensors' own errors may bend the slope and the delay anywhere.</summary>
    public const double Clear = 0.8;

    /// <summary>Unrelated sensors agree over fewer spans than this by chance.</summary>
    private const int LeastSpans = 12;

    /// <summary>A delay must raise the log-likelihood by this much, which chance does once in 2,000 logs.</summary>
    private const double Handicap = 6;

    /// <summary>Changes that miss the line by this many times the ninth decile of all misses are false readings or slips.</summary>
    private const double Wild = 4;

    /// <summary>The share by which the slope may be off: four standard errors, and what the other's own noise can take off it.</summary>
    public double SlopeDoubt => (4 * Math.Sqrt((1 - Explained) / Count)) + (1 - Explained);

    /// <summary>The share that the other explains when it is multiplied by a given factor. It is negative if that makes things worse.</summary>
    public double ExplainedBy(double factor) => Slope == 0 ? 0 : Explained * (factor / Slope) * (2 - (factor / Slope));

    /// <summary>Null if the two are hardly ever there at the same time.</summary>
    /// <param name="readings">The position sensor.</param>
    /// <param name="other">The other.</param>
    /// <param name="order">The order of differences that takes out the other's bias.</param>
    /// <param name="longestDelay">The longest delay that a model can hold.</param>
    public static Relation? Find(Course readings, Course other, int order, double longestDelay)
    {
        Line? BestSpan(double delay)
        {
            var pairing = new Pairing(readings, other, delay);
            return pairing.Spans(LeastSpans).Select(span => Line.Through(pairing, span, order)).Where(line => line.Count >= LeastSpans / 2).MaxBy(line => line.Explained - (2 / line.Count));
        }

        Line At(double delay, double span) => Line.Through(new Pairing(readings, other, delay), span, order);
        if (BestSpan(0) is not { } prompt)
        {
            return null;
        }

        // Each round looks closer. A better delay lets shorter spans agree, and those show it more sharply.
        double delay = 0, step = Math.Min(prompt.Span, longestDelay) / 4, finest = 0.02 * Math.Min(readings.Period, other.Period);
        Line best = prompt;
        for (; step > finest; step /= 3)
        {
            double centre = delay, span = best.Span;
            delay = Enumerable.Range(-4, 9).Select(k => centre + (k * step)).Where(tried => Math.Abs(tried) <= longestDelay).AsParallel().AsOrdered()
                .Select(tried => (Delay: tried, At(tried, span).Explained)).AsSequential().MaxBy(trial => trial.Explained).Delay;
            best = BestSpan(delay) ?? best;
        }

        double gain = 0.5 * best.Count * Math.Log((1 - At(0, best.Span).Explained + 1e-12) / (1 - best.Explained + 1e-12));
        return best.Explained > Clear && gain > Handicap ? new Relation(best.Slope, delay, best.Explained, best.Count) : new Relation(prompt.Slope, 0, prompt.Explained, prompt.Count);
    }

    private sealed record Line(double Span, double Count, double Slope, double Explained)
    {
        public static Line Through(Pairing pairing, double span, int order)
        {
            (List<(double Reading, double Other)> changes, double count) = pairing.Changes(span, order);
            double slope = 0, explained = 0, reach = double.PositiveInfinity;
            for (int round = 0; round < 3 && changes.Count > 0; round++)
            {
                double readings = 0, products = 0, others = 0;
                foreach ((double reading, double other) in changes)
                {
                    bool isKept = Math.Abs(reading - (slope * other)) <= reach;
                    (readings, products, others) = isKept ? (readings + (reading * reading), products + (reading * other), others + (other * other)) : (readings, products, others);
                }

                (slope, explained) = readings * others > 0 ? (products / others, products * products / (readings * others)) : (0, 0);
                double line = slope;
                reach = Wild * ArrayStatistics.QuantileInplace([.. changes.Select(change => Math.Abs(change.Reading - (line * change.Other)))], 0.9);
            }

            return new Line(span, count, slope, explained);
        }
    }
}
