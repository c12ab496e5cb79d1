using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Real motion has heavier tails than a Gaussian, so the likeliest model may reject good readings just when they
/// matter. This runs the robust filter over the log as it is, measures its error against what hindsight kept, and
/// departs from the likeliest model only for a clear gain.
/// </summary>
/// <param name="raw">The log, or stretches of it.</param>
/// <param name="clean">The same rows, as hindsight sorted them.</param>
/// <param name="noise">The deviation of a good reading.</param>
internal sealed class GateTuning(Series raw, Series clean, double noise)
{
    /// <summary>The share of the mean square error that a wider gate must get down to.</summary>
    private const double GateGain = 0.9;

    /// <summary>The same for a greater departure: other noises, or no watch for freezes.</summary>
    private const double ClearGain = 0.6;

    /// <summary>
    /// More rows than this without a good reading are an outage, in which the log does not show the error.
    /// </summary>
    private const int LongestMiss = 8;

    /// <summary>A reset overcomes a jump or a bad start within this many rows.</summary>
    private const int SettlingRows = 15;

    /// <summary>
    /// Large jumps on fewer rows than this are left to resets, and are no reason to give up smoothing
    /// or to let spikes through.
    /// </summary>
    private const double RareJumps = 0.003;
    private const double LargeJump = 30;

    public static readonly double[] Gates = [Candidate.UsualGate, 6, 9, 15, 30, 100, 1000];

    private static readonly double[] QuickMemories = [0.03, 0.15, 0.5, 1.5, 4];

    private readonly double[] _reference = clean.Interpolated();
    private readonly bool[] _inOutage = FindOutages(clean.Readings);

    /// <summary>One jump there and one back may be an accident, however short the log.</summary>
    private readonly double _jumpShare =
        (clean.Breaks.Count(jump => jump) - raw.Breaks.Count(seam => seam) - 2.0) / clean.Count;

    /// <param name="likeliest">The model to start from.</param>
    /// <param name="presets">The presets that may take its place.</param>
    public Candidate Tune(Candidate likeliest, PlantKind[] presets)
    {
        Outcome usual = Measure(likeliest);
        if (usual.Error < 1.1 * usual.ErrorWhereFused)
        {
            return likeliest;
        }

        Outcome unwatched = Measure(likeliest with { DetectsStuck = false });
        Outcome best = BestGate(unwatched.Error < ClearGain * usual.Error ? unwatched : usual);

        if (presets.Length == 0 || best.Error < 1.5 * noise * noise)
        {
            return best.Model;
        }

        // The gate alone does not get the error down to that of the readings, so try quicker filters.
        IEnumerable<Candidate> quicker =
            from memory in QuickMemories
            from kind in presets
            from gate in new[] { Candidate.UsualGate, best.Model.Gate }.Distinct()
            select new Candidate(kind, noise * Candidate.NoiseFor(kind, memory, raw.Period), noise)
            {
                Gate = gate,
                DetectsStuck = best.Model.DetectsStuck,
                FailsToZero = best.Model.FailsToZero,
            };
        Outcome quick = BestGate(
            Measure(MeasureAll(quicker).Aggregate(Better).Model with { Gate = Candidate.UsualGate })
        );
        return quick.Error < ClearGain * best.Error ? quick.Model : best.Model;
    }

    private static bool[] FindOutages(double[] readings)
    {
        bool[] inOutage = new bool[readings.Length];
        for (int row = 0, missed = 0; row < readings.Length; row++)
        {
            missed = double.IsNaN(readings[row]) ? missed + 1 : 0;
            if (missed > LongestMiss)
            {
                Array.Fill(inOutage, true, row - LongestMiss, LongestMiss + 1);
            }
        }

        return inOutage;
    }

    private static Outcome Better(Outcome usual, Outcome other) => other.Error < GateGain * usual.Error ? other : usual;

    private bool IsLeftToReset(int row) =>
        clean.Breaks[row]
        && _jumpShare < RareJumps
        && Math.Abs(_reference[row] - _reference[row - 1]) > LargeJump * noise;

    private Outcome BestGate(Outcome start) =>
        MeasureAll(Gates.Skip(1).Select(gate => start.Model with { Gate = gate })).Aggregate(start, Better);

    private Outcome[] MeasureAll(IEnumerable<Candidate> models) =>
        [.. models.ToArray().AsParallel().AsOrdered().Select(Measure)];

    /// <summary>
    /// Stein's estimate of the error: E (x̂ - x)² = E (x̂ - y)² + 2 K R - R, where K is the weight of y in x̂.
    /// </summary>
    private Outcome Measure(Candidate model)
    {
        double r = noise * noise,
            all = 0,
            fused = 0;
        int count = 0,
            fusedCount = 0,
            settledAt = Math.Min(SettlingRows, raw.Count / 4);
        model.Run<LinearFilter>(raw, EstimatorKind.Robust, (filter, row, status) =>
        {
            bool good = !double.IsNaN(clean.Readings[row]),
                taken = filter.WasFused(0);
            settledAt = raw.Breaks[row] || IsLeftToReset(row) ? row + SettlingRows : settledAt;
            if (double.IsNaN(_reference[row]) || row < settledAt || (_inOutage[row] && !taken))
            {
                return;
            }

            double gain =
                !taken ? 0
                : status == SampleStatus.Reset ? 1
                : 1 - (model.SensorNoise * model.SensorNoise / filter.InnovationVariance(0));
            double miss = filter.State(0) - _reference[row],
                error = (miss * miss) + (good ? ((2 * gain) - 1) * r : 0);
            count++;
            all += error;
            if (good && taken)
            {
                fusedCount++;
                fused += error;
            }
        });

        // The estimate of a small error is noisy, and may even be negative.
        double Mean(double sum, int rows) => Math.Max(sum / Math.Max(rows, 1), 0.05 * r);
        return new Outcome(model, Mean(all, count), Mean(fused, fusedCount));
    }

    /// <summary>The mean square error of all rows, and of those whose good reading was fused.</summary>
    private sealed record Outcome(Candidate Model, double Error, double ErrorWhereFused);
}
