using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Fits the two estimators that judge their readings, robust and adaptive, and takes the one that serves a log better.
/// </summary>
/// <param name="raw">The log.</param>
/// <param name="clean">The same rows, as hindsight sorted them.</param>
/// <param name="likelihood">The likelihood of the good readings.</param>
/// <param name="plant">The preset that was asked for, if one was.</param>
internal sealed class EstimatorChoice(Series raw, Series clean, Likelihood likelihood, PlantKind? plant)
{
    /// <summary>
    /// The adaptive estimator's numbers are searched on an excerpt. Gates are tried, and estimators
    /// compared, on a longer one.
    /// </summary>
    private const int SearchRows = 5000;
    private const int TuningRows = 15_000;

    /// <summary>
    /// Robust must forecast better by this factor. In a tie adaptive is the safer, as it copes with what
    /// the log did not show.
    /// </summary>
    private const double ClearlyBetter = 0.985;

    /// <summary>
    /// The same where the target rests. Jitter at rest is what a user sees first, and forecasts hardly show it.
    /// </summary>
    private const double FarBetter = 0.75;

    /// <summary>The periods that a rest lasts, in a model that is only to be ready for a move.</summary>
    private const double LongRest = 5000;

    /// <summary>
    /// Noise that lasts is left to the adaptive estimator's drift, unless it is this many times larger
    /// than that has found.
    /// </summary>
    private const double MuchNoisier = 1.15;

    /// <param name="asked">The estimator that was asked for, if one was.</param>
    /// <param name="likeliest">The likeliest preset of all.</param>
    /// <param name="usable">The likeliest that may be used.</param>
    public FittedModel Choose(EstimatorKind? asked, Candidate likeliest, Candidate usable)
    {
        PlantKind[] kinds = plant is { } only ? [only] : [PlantKind.RandomWalk, PlantKind.ConstantVelocity];
        NoiseColour? colour = NoiseColour.Find(likelihood, likeliest, thinned => ModelFitter.Likeliest(thinned, kinds));
        if (asked == EstimatorKind.Robust || (asked is null && plant is not null))
        {
            return FitRobust(usable, colour);
        }

        Series good = likelihood.Series;
        bool holds = Roughness.Holds(good.Readings);
        double roughness = Math.Max(Roughness.Noise(good.Readings, 3), likelihood.LeastNoise);
        var basis = new Candidate(PlantKind.ConstantVelocity, 0, roughness)
        {
            FailsToZero = usable.FailsToZero,
            JumpReadings = new Leaps(raw, clean, likeliest.SensorNoise).JumpReadings(usable.FailsToZero),
        };
        if (
            !holds
            && Roughness.Dwell(good.Readings) is var dwell
            && dwell > Math.Min(Trial.LongestDwell, Math.Max(good.Count / 40, 10))
        )
        {
            return new FittedModel(Crawling(basis, dwell), EstimatorKind.Adaptive, raw.Period);
        }

        Trial TrialOf(int rows, int stretches) =>
            new(raw.Excerpt(rows, stretches), clean.Excerpt(rows, stretches), roughness, basis.JumpReadings, holds);

        var search = new AdaptiveSearch(TrialOf(SearchRows, 5), basis, likelihood.LeastNoise, raw.Period);
        Candidate adaptive = search.Find(moves: true);
        double smoothed = Smoothing(adaptive);
        if (colour is not null && colour.Deviation > MuchNoisier * smoothed)
        {
            Motions motions =
                colour.Model.Kind == PlantKind.RandomWalk
                    ? new(Rest: colour.Model.PlantNoise)
                    : new(Steady: colour.Model.PlantNoise);
            return new FittedModel(
                basis with
                {
                    SensorNoise = colour.Model.SensorNoise,
                    Motions = motions with { RestSeconds = LongRest * raw.Period },
                },
                EstimatorKind.Adaptive,
                raw.Period
            )
            {
                Colour = colour,
            };
        }

        bool moves = Stillness.EverMoves(good, Math.Max(smoothed, likelihood.LeastNoise));
        var chosen = new FittedModel(moves ? adaptive : search.Find(moves: false), EstimatorKind.Adaptive, raw.Period);

        // Robust has one way with jumps, and could meet a log that calls for another only by opening
        // its gate to everything.
        if (asked is not null || !moves || basis.JumpReadings != usable.JumpReadings)
        {
            return chosen;
        }

        FittedModel robust = FitRobust(usable, null);
        Trial trial = TrialOf(TuningRows, 6);
        double margin = Stillness.EverRests(good) ? FarBetter : ClearlyBetter;
        return trial.Error(robust.Model, EstimatorKind.Robust) < margin * trial.Error(adaptive, EstimatorKind.Adaptive)
            ? robust
            : chosen;
    }

    /// <summary>
    /// A target that takes many rows for one of the sensor's steps. The rounding error then wanders like a drift, and
    /// the motion shows only in a thinned log.
    /// </summary>
    private Candidate Crawling(Candidate basis, int dwell)
    {
        double seconds = dwell * raw.Period,
            rounding = likelihood.LeastNoise;
        Candidate thinned = ModelFitter.Likeliest(
            likelihood.On(likelihood.Series.Thin(dwell / 3)),
            PlantKind.ConstantVelocity
        );
        double steady = Math.Max(
            thinned.PlantNoise,
            rounding * Candidate.NoiseFor(PlantKind.ConstantVelocity, 5, seconds)
        );
        return basis with
        {
            Drift = new Drift(rounding, seconds / 4),
            Motions = new Motions(Steady: steady, RestSeconds: LongRest * seconds),
        };
    }

    private FittedModel FitRobust(Candidate likeliest, NoiseColour? colour)
    {
        if (colour is { Model.Kind: PlantKind.RandomWalk } && plant is null)
        {
            colour = colour.WithVelocity(likelihood);
        }

        Candidate start = colour is null ? likeliest : colour.Model with { FailsToZero = likeliest.FailsToZero };
        Candidate tuned = new GateTuning(
            raw.Excerpt(TuningRows, 6),
            clean.Excerpt(TuningRows, 6),
            colour?.Deviation ?? likeliest.SensorNoise
        ).Tune(start, plant == PlantKind.Oscillator ? [] : [plant ?? PlantKind.ConstantVelocity]);
        bool isTuned = tuned.Kind != start.Kind || tuned.PlantNoise != start.PlantNoise;
        return new FittedModel(tuned, EstimatorKind.Robust, raw.Period)
        {
            IsTuned = isTuned,
            Colour = isTuned ? null : colour,
        };
    }

    /// <summary>
    /// By how much an adaptive candidate's estimates differ from the good readings: the noise that it has found.
    /// </summary>
    private double Smoothing(Candidate candidate)
    {
        Series series = likelihood.Series.Excerpt(TuningRows, 6);
        double squares = 0;
        candidate.Run<Estimator>(series, EstimatorKind.Adaptive, (filter, row, status) =>
            squares += status == SampleStatus.Rejected ? 0 : Math.Pow(series.Readings[row] - filter.State(0), 2)
        );
        return Math.Sqrt(squares / series.Count);
    }
}
