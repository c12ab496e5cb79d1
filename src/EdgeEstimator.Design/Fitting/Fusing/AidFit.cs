using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Fusion;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>Fits a rate or an acceleration by holding its dead reckoning against the best position sensor.</summary>
internal sealed class AidFit(FeedLog log, PositionFit position, double rowPeriod)
{
    /// <summary>A failure code comes again, this many times beyond nearly all values. A wheel leaps to real speeds.</summary>
    private const double FarBeyond = 10;

    /// <summary>The shares by which a gyro's bias, and gravity, may change from one switching-on to the next.</summary>
    private const double RateBiasShare = 0.25;
    private const double GravityShare = 0.01;

    /// <summary>The seconds of means in which a sensor's smooth errors show, and an aid's hardly do.</summary>
    private const double Upset = 0.5;

    /// <summary>
    /// An aid that is related to the motion misses by at most these shares of what a lazy forecast does: if the
    /// two sensors' changes show no relation, and if they show a weak one.
    /// </summary>
    private const double Helpful = 0.95;
    private const double Harmless = 1.2;

    private int Order => (int)log.Measure;

    /// <summary>Gives the aid, and the position sensor as the aid shows it.</summary>
    /// <exception cref="InputException">The column has too few readings.</exception>
    public (FittedFeed Aid, PositionFit Position) Find()
    {
        FittedFeed aid = Describe();
        Course path = Reckon(aid);
        if (Relation.Find(position.Course, path, Order + 1, rowPeriod) is not { } relation)
        {
            return (aid, position);
        }

        // A slope of a few per cent may be the position sensor's, unless true values show it.
        Relation? exact = position.Truth is { } truth ? Relation.Find(truth, path, Order + 1, rowPeriod) : null;
        Conversion conversion = Conversion.Of(exact ?? relation, isExact: exact is not null);
        (double factor, double delay) = (conversion.Factor, position.Feed.Delay - relation.Delay);
        aid = aid with { Conversion = conversion, Noise = aid.Noise * Math.Abs(factor), Bias = aid.Bias * factor };
        var pairing = new Pairing(position.Course, Reckon(aid), relation.Delay);
        double bias = aid.Bias!.Value - pairing.Apart(pairing.Spans(Order + 3).Last(), Order).Median();

        // A calibration that took a delay for the sensor's error is no guide.
        bool isKnown = position.Alone.Errors is not null && (exact is null || Math.Abs(relation.Delay) < rowPeriod);
        PositionFit shown = position.With(SensorBeside(aid, pairing, isKnown));
        (FittedFeed best, double share) = Tune(aid with { Bias = bias, Delay = delay }, shown, relation.Delay != 0);
        if (relation.Explained < Relation.Clear && share > (relation.Explained < Relation.Related ? Helpful : Harmless))
        {
            string objection = $"{position.Feed.Name} does not move as it says. Check its column, sign and unit.";
            return (aid with { Objection = objection }, position);
        }

        // The aid shows which part of the readings is motion, so that is fitted anew for when the aid is lost.
        SortedLog sorted = position.Alone.Log!;
        var motion = new EstimatorChoice(sorted, ModelFitter.LikelihoodOf(sorted, judges: true), null);
        return (best, shown.With(motion.Choose(EstimatorKind.Adaptive, position.Alone.Model, shown.Alone.Model).Model));
    }

    /// <summary>Tries noises from the aid's roughness to one at which the filter only copies the readings.</summary>
    private (FittedFeed Best, double Share) Tune(FittedFeed aid, PositionFit shown, bool knowsDelay)
    {
        double copying = 30 * shown.Deviation / Math.Pow(shown.Course.Period, Order),
            least = Math.Max(aid.Noise, 1e-7 * copying),
            decades = Math.Max(Math.Log10(copying / least), 0),
            averaged = 2 * Math.Sqrt(aid.Period / log.Log.Intervals.Sum()),
            changed = Math.Abs(aid.Bias!.Value) * (Order == 1 ? RateBiasShare : GravityShare);
        var forecast = new Forecast(log, shown, Reckon(aid));
        FittedFeed Noisy(double noise, double drift) =>
            aid with
            {
                Noise = noise,
                BiasDrift = drift * noise,
                BiasError = (averaged * noise) + changed,
            };
        IEnumerable<FittedFeed> guesses =
            from factor in Generate.LogSpaced(Math.Clamp((int)(5 * decades), 2, 30), 0, decades)
            from drift in (double[])[1e-3, 1e-2]
            from late in knowsDelay ? [0] : (double[])[0, 0.5, 1]
            select Noisy(factor * least, drift) with
            {
                Delay = aid.Delay + (late * aid.Period),
            };
        var trials = guesses.ToArray().AsParallel().Select(guess => (Aid: guess, Score: forecast.Of(guess)));
        (FittedFeed best, (double miss, double lazy)) = trials.MinBy(t => (t.Score.Miss, t.Aid.Noise, t.Aid.Delay));
        return (best, miss > 3 * shown.Alone.Model.SensorNoise ? miss / lazy : 0);
    }

    /// <summary>What the aid's own readings show.</summary>
    private FittedFeed Describe()
    {
        double[] present = [.. log.Log.Readings.Where(ReadingScreen.IsSane)];
        if (present.Length < SortedLog.LeastReadings)
        {
            throw new InputException(
                $"{log.Name} has {present.Length} usable readings: too few to fit, which takes at least {SortedLog.LeastReadings}. Check the column, or leave it out."
            );
        }

        double usual = present.Distinct().Select(Math.Abs).Quantile(0.95);
        double[] still = [.. log.Still?.Readings.Where(ReadingScreen.IsSane) ?? []],
            wild = [.. present.Where(reading => Math.Abs(reading) > FarBeyond * usual)],
            quiet = still.Length < SortedLog.LeastReadings ? present : still;
        return new FittedFeed(log.Name, log.Measure, SortedLog.PeriodOf(log.Log.AtOwnRate(rowPeriod).Intervals))
        {
            Codes = [.. wild.CountBy(code => code).Where(code => code.Value > 1).Select(code => code.Key).Take(4)],
            Bias = log.Measure == Measure.Acceleration ? present.Median() : 0,
            Noise = quiet.Min() == quiet.Max() ? 0 : Math.Min(Roughness.Noise(quiet, 2), 1e25),
        };
    }

    private Course Reckon(FittedFeed aid)
    {
        var channel = new AidChannel
        {
            Factor = aid.Conversion.Factor,
            Bias = aid.Bias!.Value,
            Noise = aid.Noise,
        };
        (channel.Period, channel.Screen) = (aid.Period, new(-ReadingScreen.Limit, ReadingScreen.Limit, aid.Codes));
        return Course.Reckon(log, new Aid(channel, rowPeriod), rowPeriod, position.Deviation);
    }

    /// <summary>One log cannot tell a sensor's smooth errors from motion, but beside an aid they show.</summary>
    private Candidate SensorBeside(FittedFeed aid, Pairing pairing, bool isKnown)
    {
        (Candidate alone, double period) = (position.Alone.Model, position.Course.Period);

        // Half of a Gaussian's values lie within 0.674 deviations, and differences of means multiply the variance.
        double Spread(int span) =>
            pairing.Apart(span, Order + 1).Select(Math.Abs).Median()
            * Math.Pow(span * period, Order + 1)
            / (0.674 * Math.Sqrt(SpecialFunctions.Binomial(2 * (Order + 1), Order + 1)));
        int span = Math.Max((int)(Upset / period), 2);
        double rough = Roughness.Noise([.. position.Course.Points.Select(point => point.Position)], Order + 1),
            noise = isKnown ? alone.SensorNoise : Math.Max(Math.Min(Spread(1), rough), position.Alone.Log!.LeastNoise),
            white = noise * noise / span,
            ofAid = aid.Noise * aid.Noise * aid.Period * Math.Pow(span * period, (2 * Order) - 1) / 6,
            smooth = Math.Pow(Spread(span), 2) - white - ofAid;
        Drift? drift = isKnown ? alone.Drift : null;
        bool drifts = smooth > 0.5 * (white + ofAid) && smooth > Math.Pow(drift?.Deviation ?? 0, 2);
        drift = drifts ? new Drift(Math.Sqrt(smooth), 0.5 * span * period) : drift;
        return alone with { SensorNoise = noise, Drift = drift, SlowDrift = isKnown ? alone.SlowDrift : null };
    }
}
