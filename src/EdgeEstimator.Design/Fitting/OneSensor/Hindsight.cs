using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Linear;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Sorts readings with the whole log in view. The robust filter runs forward and backward: a real jump or turn
/// surprises it from one side only, and an outlier from both.
/// </summary>
internal static class Hindsight
{
    private const int Neighbours = 6;

    /// <summary>
    /// A rejected reading was no start of a move if the next fused one lies this many times nearer to the old track.
    /// </summary>
    private const double ResumeFactor = 10;

    /// <summary>
    /// A change that departs from its neighbours by this many times their scatter is a jump, which no plant noise
    /// should have to explain.
    /// </summary>
    private const double JumpSize = 16;

    /// <summary>The series with its outliers blanked, and a break at each jump.</summary>
    public static Series Clean(Series series, Candidate model)
    {
        Task<Verdict[]> backwardRun = Task.Run(() => Judge(series.Reversed(), model));
        Verdict[] forward = Judge(series, model),
            backward = [.. Enumerable.Reverse(backwardRun.Result)];
        bool Condemns(Verdict one, Verdict other) =>
            one.Rejected
            && (
                one.TrackResumed
                || other.Rejected
                || other.Variance > Math.Max(25 * one.Variance, Math.Pow(one.Innovation / model.Gate, 2))
            );
        bool[] bad = [.. forward.Zip(backward, (ahead, behind) => Condemns(ahead, behind) || Condemns(behind, ahead))];
        int[] rows = [.. Enumerable.Range(0, series.Count).Where(row => !double.IsNaN(series.Readings[row]))];
        PardonSmoothRuns(series.Readings, rows, bad);
        CondemnFreezes(series.Readings, rows, forward, model.Gate, bad);
        Series Sorted()
        {
            Series kept = series.Blank(row => bad[row]);
            return kept with { Breaks = FindJumps(kept, [.. rows.Where(row => !bad[row])], model.SensorNoise) };
        }

        Series clean = Sorted();
        return new Excursions(clean, model.SensorNoise).Condemn(
            bad,
            new Leaps(series, clean, model.SensorNoise).FalseRunLengths
        )
            ? Sorted()
            : clean;
    }

    private static Verdict[] Judge(Series series, Candidate model)
    {
        var verdicts = new Verdict[series.Count];
        model.Run<LinearFilter>(series, EstimatorKind.Robust, (filter, row, status) =>
            verdicts[row] = new Verdict(
                status == SampleStatus.Rejected,
                filter.Innovation(0),
                filter.InnovationVariance(0)
            )
        );

        // The other direction may be locked on a wrong track, as after a start on a dead sensor's zeros, so this one
        // must be able to decide alone.
        double nextFused = double.PositiveInfinity;
        for (int row = verdicts.Length - 1; row >= 0; row--)
        {
            double size = Math.Abs(verdicts[row].Innovation);
            verdicts[row].TrackResumed = size > ResumeFactor * Math.Max(nextFused, Math.Sqrt(verdicts[row].Variance));
            nextFused = verdicts[row].Rejected || double.IsNaN(series.Readings[row]) ? nextFused : size;
        }

        return verdicts;
    }

    /// <summary>
    /// A quick move can outrun the filter from both sides. Unlike a run of outliers it does not begin
    /// and end with a leap.
    /// </summary>
    private static void PardonSmoothRuns(double[] readings, int[] rows, bool[] bad)
    {
        for (int first = 1, end; first < rows.Length; first = end + 1)
        {
            end = first;
            while (end < rows.Length && bad[rows[end]])
            {
                end++;
            }

            if (end - first < 2 || end == rows.Length || first < 2 || bad[rows[first - 2]])
            {
                continue;
            }

            // On a steep slope any run would look smooth, so the slope before it is taken out.
            double slope =
                (readings[rows[first - 1]] - readings[rows[first - 2]]) / (rows[first - 1] - rows[first - 2]);
            double[] run =
            [
                .. rows[(first - 1)..(end + 1)].Select(row => readings[row] - (slope * (row - rows[first]))),
            ];
            if (Roughness.Steps(run).Max(Math.Abs) < 0.6 * (run.Max() - run.Min()))
            {
                Array.ForEach(rows[first..end], row => bad[row] = false);
            }
        }
    }

    /// <summary>The filter needs a few repeats to notice a freeze, and hindsight dates it from the first.</summary>
    private static void CondemnFreezes(double[] readings, int[] rows, Verdict[] forward, double gate, bool[] bad)
    {
        for (int first = 0, end; first < rows.Length; first = end)
        {
            bool frozen = false;
            for (end = first + 1; end < rows.Length && readings[rows[end]] == readings[rows[first]]; end++)
            {
                Verdict verdict = forward[rows[end]];
                frozen |= verdict.Rejected && Math.Pow(verdict.Innovation / gate, 2) < verdict.Variance;
            }

            for (int i = first + 1; frozen && !forward[rows[first]].Rejected && i < end; i++)
            {
                bad[rows[i]] = true;
            }
        }
    }

    private static bool[] FindJumps(Series series, int[] rows, double noise)
    {
        Series compact = series.Compact();
        double[] steps = Roughness.Steps(compact.Readings);
        double least = JumpSize * Math.Min(noise, Roughness.UsualStep(steps));

        // A sensor that holds its value between updates changes in bursts, so the neighbours are those that changed.
        int[] changes = [.. Enumerable.Range(0, steps.Length).Where(i => steps[i] != 0)];
        double[] rates = Array.ConvertAll(changes, i =>
            steps[i] / Math.Max(compact.Intervals[i + 1] / series.Period, 1)
        );
        bool[] jumps = new bool[series.Count];
        for (int at = 0; at < rates.Length && rates.Length > Neighbours; at++)
        {
            if (
                Math.Abs(rates[at] - rates[Math.Abs(at - 1)])
                    + Math.Abs(rates[at] - rates[Math.Min(at + 1, rates.Length - 1)])
                > least
            )
            {
                double[] around = rates[Math.Max(at - Neighbours, 0)..Math.Min(at + Neighbours + 1, rates.Length)];
                double trend = ArrayStatistics.MedianInplace(around),
                    departure = Math.Abs(rates[at] - trend);
                jumps[rows[changes[at] + 1]] =
                    departure > least
                    && departure > JumpSize * Roughness.UsualStep(around.Select(rate => rate - trend));
            }
        }

        return jumps;
    }

    private record struct Verdict(bool Rejected, double Innovation, double Variance, bool TrackResumed = false);
}
