using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>How another sensor's course follows a position sensor's readings.</summary>
/// <param name="Slope">What the other must be multiplied by, by least squares.</param>
/// <param name="Delay">By how many seconds the readings come later than the other.</param>
/// <param name="Explained">
/// The share of the readings' changes that the other then explains, over the span where that is greatest.
/// </param>
/// <param name="Count">How many separate changes that rests on.</param>
internal sealed record Relation(double Slope, double Delay, double Explained, double Count)
{
    /// <summary>Below this share, the sensors' own errors may bend the slope and the delay anywhere.</summary>
    public const double Clear = 0.8;

    /// <summary>Unrelated sensors agree over fewer spans than this by chance.</summary>
    private const int LeastSpans = 12;

    /// <summary>A delay must raise the log-likelihood by this much, which chance does once in 2,000 logs.</summary>
    private const double Handicap = 6;

    /// <summary>
    /// A delay far from zero is looked for if the near ones explain less than this or have the wrong sign, and taken if
    /// it leaves a third as much unexplained.
    /// </summary>
    private const double Perfect = 0.98;
    private const double Clearer = 3;

    private const int SurveySteps = 80,
        SurveyedReadings = 3000,
        MostRounds = 16;

    /// <summary>
    /// Changes that miss the line by this many times the ninth decile of all misses are false readings or slips.
    /// </summary>
    private const double Wild = 4;

    /// <summary>
    /// The share by which the slope may be off: four standard errors, and what the other's own noise can take off it.
    /// </summary>
    public double SlopeDoubt => (4 * Math.Sqrt((1 - Explained) / Count)) + (1 - Explained);

    /// <summary>
    /// The share that the other explains when it is multiplied by a given factor. It is negative if
    /// that makes things worse.
    /// </summary>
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
            return pairing
                .Spans(LeastSpans)
                .Select(span => Line.Through(pairing, span, order))
                .Where(line => line.Count >= LeastSpans / 2)
                .MaxBy(line => line.Explained - (2 / line.Count));
        }

        Line At(double delay, double span) => Line.Through(new Pairing(readings, other, delay), span, order);
        if (BestSpan(0) is not { } prompt)
        {
            return null;
        }

        (double delay, Line best) = Refine(0, prompt);
        if (
            (best.Explained < Perfect || best.Slope < 0)
            && Survey(readings, other, order, longestDelay) is var (far, shortSpan)
            && BestSpan(far) is { } there
        )
        {
            (double farDelay, Line farBest) = Refine(far, there);
            (delay, best) =
                Clearer * (1 - At(farDelay, shortSpan).Explained) < 1 - At(delay, shortSpan).Explained
                    ? (farDelay, farBest)
                    : (delay, best);
        }

        // At a steady speed a delay is only an offset, so it must show in how the changes vary.
        double gain =
            0.5 * best.Count * Math.Log((1 - At(0, best.Span).Explained + 1e-12) / (1 - best.Explained + 1e-12));
        return best.Explained > Clear && best.OfVariation > Clear && gain > Handicap
            ? new Relation(best.Slope, delay, best.Explained, best.Count)
            : new Relation(prompt.Slope, 0, prompt.Explained, prompt.Count);

        // Each round looks closer. A better delay lets shorter spans agree, and those show it more sharply.
        (double Delay, Line Line) Refine(double found, Line line)
        {
            double step = Math.Min(line.Span, longestDelay) / 4,
                finest = 0.02 * Math.Min(readings.Period, other.Period);
            for (int round = 0; step > finest && round < MostRounds; round++)
            {
                double centre = found,
                    span = line.Span;
                found = Enumerable
                    .Range(-4, 9)
                    .Select(k => centre + (k * step))
                    .Where(tried => Math.Abs(tried) <= longestDelay)
                    .AsParallel()
                    .AsOrdered()
                    .Select(tried => (Delay: tried, At(tried, span).Explained))
                    .AsSequential()
                    .MaxBy(trial => trial.Explained)
                    .Delay;
                line = BestSpan(found) ?? line;
                step /= Math.Abs(found - centre) > 3.5 * step ? 1 : 3;
            }

            return (found, line);
        }
    }

    /// <summary>
    /// The delay that stands out among all that a model can hold, on the start of the log. A swing fits again after
    /// each half period, so of those that fit alike the shortest with the right sign is taken.
    /// </summary>
    private static (double Delay, double Span)? Survey(Course readings, Course other, int order, double longestDelay)
    {
        Course start = readings.Where(row => row < SurveyedReadings);
        double step = Math.Max(longestDelay / SurveySteps, readings.Period);
        int steps = (int)(longestDelay / step);
        (double Delay, Line Line)[] trials =
        [
            .. Enumerable
                .Range(-steps, (2 * steps) + 1)
                .AsParallel()
                .AsOrdered()
                .Select(k => (k * step, Line.Through(new Pairing(start, other, k * step), 4 * step, order))),
        ];
        trials = [.. trials.Where(trial => trial.Line.Count >= LeastSpans && trial.Line.OfVariation > Clear)];
        return trials
            .Where(trial => trial.Line.Explained > trials.Max(best => best.Line.Explained) - (1 - Perfect))
            .OrderBy(trial => trial.Line.Slope < 0)
            .ThenBy(trial => Math.Abs(trial.Delay))
            .Select(trial => ((double, double)?)(trial.Delay, trial.Line.Span))
            .FirstOrDefault();
    }

    /// <summary>
    /// A least-squares line through the changes. The last member is the share that it explains once their
    /// means are taken out.
    /// </summary>
    private sealed record Line(double Span, double Count, double Slope, double Explained, double OfVariation)
    {
        public static Line Through(Pairing pairing, double span, int order)
        {
            (List<(double Reading, double Other)> changes, double count) = pairing.Changes(span, order);
            double slope = 0,
                explained = 0,
                ofVariation = 0,
                reach = double.PositiveInfinity;
            for (int round = 0; round < 3 && changes.Count > 0; round++)
            {
                double readings = 0,
                    products = 0,
                    others = 0,
                    readingSum = 0,
                    otherSum = 0,
                    kept = 0;
                foreach ((double reading, double other) in changes)
                {
                    if (Math.Abs(reading - (slope * other)) <= reach)
                    {
                        (readings, products, others) = (
                            readings + (reading * reading),
                            products + (reading * other),
                            others + (other * other)
                        );
                        (readingSum, otherSum, kept) = (readingSum + reading, otherSum + other, kept + 1);
                    }
                }

                double spreads =
                    (readings - (readingSum * readingSum / kept)) * (others - (otherSum * otherSum / kept));
                ofVariation = spreads > 0 ? Math.Pow(products - (readingSum * otherSum / kept), 2) / spreads : 0;

                (slope, explained) =
                    readings * others > 0 ? (products / others, products * products / (readings * others)) : (0, 0);
                double line = slope;
                reach =
                    Wild
                    * ArrayStatistics.QuantileInplace(
                        [.. changes.Select(change => Math.Abs(change.Reading - (line * change.Other)))],
                        0.9
                    );
            }

            return new Line(span, count, slope, explained, ofVariation);
        }
    }
}
