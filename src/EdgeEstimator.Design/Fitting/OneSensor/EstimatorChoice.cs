using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>Fits the estimators to a sorted log, and takes the one that serves it best.</summary>
/// <param name="log">The log.</param>
/// <param name="likelihood">The likelihood of its good readings.</param>
/// <param name="plant">The preset that was asked for, if one was.</param>
internal sealed class EstimatorChoice(SortedLog log, Likelihood likelihood, PlantKind? plant)
{
    /// <summary>Numbers are searched on an excerpt. Gates are tried, and estimators compared, on a longer one.</summary>
    private const int SearchRows = 5000;
    private const int TuningRows = 15_000;

    /// <summary>
    /// Robust must forecast better by this factor. In a tie adaptive is the safer, as it copes with what the log did
    /// not show. The second is for a target that rests or jumps, since forecasts hardly show jitter at rest.
    /// </summary>
    private const double ClearlyBetter = 0.985;
    private const double FarBetter = 0.75;

    /// <summary>The periods that a rest lasts, in a model that is only to be ready for a move.</summary>
    private const double LongRest = 5000;

    private readonly double _roughness = Math.Max(
        Roughness.Noise(likelihood.Series.Readings, 3),
        likelihood.LeastNoise
    );

    /// <param name="asked">The estimator that was asked for, if one was.</param>
    /// <param name="likeliest">The likeliest preset, if the sensor's noise is white.</param>
    /// <param name="sensor">The sensor's errors, if they are known.</param>
    public FittedModel Choose(EstimatorKind? asked, Candidate likeliest, Candidate? sensor)
    {
        Trial trial = log.Trial(TuningRows, sensor?.SensorNoise ?? _roughness, likeliest.JumpReadings);
        var linear = new LinearSearch(trial, likelihood.Series.Excerpt(SearchRows, 5), plant);
        FittedModel Linear(EstimatorKind kind) => new(linear.Find(likeliest, sensor, kind), kind, log.Raw.Period);
        if (asked is EstimatorKind.Kalman or EstimatorKind.Scoo)
        {
            return Linear(asked.Value);
        }

        (Candidate adaptive, bool moves) = Adaptive(likeliest, sensor);
        var chosen = new FittedModel(adaptive, EstimatorKind.Adaptive, log.Raw.Period);
        if (asked == EstimatorKind.Adaptive)
        {
            return chosen;
        }

        FittedModel robust = Linear(EstimatorKind.Robust);
        if (asked is not null || plant is not null)
        {
            Candidate? lasting = sensor is null ? LastingNoise(likeliest, adaptive) : null;
            Candidate coloured = lasting is null ? robust.Model : linear.Find(likeliest, lasting, EstimatorKind.Robust);

            // The likeliest model takes noise that lasts for motion, which forecasts further ahead show.
            double FarError(Candidate model) => trial.Error(model, EstimatorKind.Robust, isFar: true);
            bool isBetter = lasting is not null && FarError(coloured) < ClearlyBetter * FarError(robust.Model);
            return isBetter ? robust with { Model = coloured } : robust;
        }

        // Robust has one way with jumps, and could follow them sooner only by opening its gate to everything.
        double margin =
            likeliest.JumpReadings < Leaps.UsualWait ? 0
            : !moves || likeliest.JumpReadings > Leaps.UsualWait || Stillness.EverRests(likelihood.Series) ? FarBetter
            : ClearlyBetter;
        bool IsBetter(bool isFar) =>
            trial.Error(robust.Model, EstimatorKind.Robust, isFar)
            < (isFar ? 1 : margin) * trial.Error(adaptive, EstimatorKind.Adaptive, isFar);
        return IsBetter(isFar: false) && (adaptive.Drift is null || IsBetter(isFar: true)) ? robust : chosen;
    }

    /// <summary>A linear filter knows neither held readings nor bursts, so for it both become a drift.</summary>
    private Candidate? LastingNoise(Candidate likeliest, Candidate adaptive)
    {
        (double hold, Drift? drift) = (log.Account.Hold, adaptive.Drift);
        var held = new Drift(likeliest.SensorNoise, hold * log.Raw.Period / 2);
        return hold > 1.5 ? likeliest.Scaled(0.5) with { Drift = held }
            : drift is null ? null
            : adaptive with { Drift = new Drift(double.Hypot(drift.Deviation, drift.Burst), drift.Seconds) };
    }

    private (Candidate Model, bool Moves) Adaptive(Candidate likeliest, Candidate? sensor)
    {
        Series good = likelihood.Series;
        Candidate basis = likeliest with { Kind = PlantKind.ConstantVelocity, PlantNoise = 0, CentreNoise = null };
        basis = sensor is null ? basis with { SensorNoise = _roughness } : basis.WithErrorsOf(sensor);
        var search = new AdaptiveSearch(
            log.Trial(SearchRows, basis.SensorNoise, basis.JumpReadings),
            basis,
            likelihood.LeastNoise,
            good.Period
        );
        if (sensor is not null)
        {
            bool isSeenToMove = Stillness.EverMoves(good, sensor.SensorDeviation) || log.Errors is not null;
            return (search.FindMotion(isSeenToMove), isSeenToMove);
        }

        int dwell = Roughness.Dwell(good.Readings);
        if (dwell > Math.Min(Trial.LongestDwell, Math.Max(good.Count / 40, 10)))
        {
            return (Crawling(basis, dwell), false);
        }

        Candidate moving = search.Find(moves: true);
        return Stillness.EverMoves(good, Math.Max(Smoothing(moving), likelihood.LeastNoise))
            ? (moving, true)
            : (search.Find(moves: false, moving.Drift is not null), false);
    }

    /// <summary>
    /// A target that takes many rows for one of the sensor's steps. The rounding error then wanders like a drift, and
    /// the motion shows only in a thinned log.
    /// </summary>
    private Candidate Crawling(Candidate basis, int dwell)
    {
        double seconds = dwell * log.Raw.Period,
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
