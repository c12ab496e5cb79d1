using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// What a log's leaps say of its sensor: which were false readings, how long those ran, and which
/// were jumps that lasted.
/// </summary>
internal sealed class Leaps
{
    /// <summary>
    /// False readings make one run while they differ by less than this share of their distance from the track.
    /// </summary>
    private const double Agreement = 0.25;

    /// <summary>As in the core, readings within this many deviations of zero could be noise alone.</summary>
    private const double ZeroBand = 4.5;

    /// <summary>A false reading that lies nearer to the track than this many deviations has not leapt.</summary>
    private const double LeastLeap = 8;

    /// <summary>Two spikes may agree by chance, but three are a run.</summary>
    private const int LeastRun = 3;
    private const int ManyJumps = 30;

    /// <summary>The share of the usual wait's error that a shorter one must get below.</summary>
    private const double ClearGain = 0.45;

    private static readonly int UsualJumpReadings = new EstimatorSettings(EstimatorKind.Adaptive).JumpReadings;

    private readonly List<Run> _falseRuns = [];
    private readonly List<double> _jumps = [];

    /// <param name="raw">The log.</param>
    /// <param name="clean">The same rows, as hindsight sorted them.</param>
    /// <param name="noise">The deviation of a good reading.</param>
    public Leaps(Series raw, Series clean, double noise)
    {
        double[] track = clean.Interpolated();
        double lastGood = double.NaN,
            lastFalse = double.NaN;
        foreach ((int row, double reading) in raw.Readings.Index().Where(pair => !double.IsNaN(pair.Item)))
        {
            double distance = Math.Abs(reading - track[row]);
            if (!double.IsNaN(clean.Readings[row]))
            {
                _jumps.AddRange(
                    clean.Breaks[row] && Math.Abs(reading - lastGood) > LeastLeap * noise ? [reading - lastGood] : []
                );
                (lastGood, lastFalse) = (reading, double.NaN);
            }
            else if (distance > LeastLeap * noise && reading != lastGood)
            {
                // A frozen sensor repeats its last good reading, and is found out by that.
                bool continues = Math.Abs(reading - lastFalse) < Agreement * distance;
                _falseRuns.AddRange(continues ? [] : [new Run(0, 0, Math.Abs(reading) <= ZeroBand * noise)]);
                _falseRuns[^1] = _falseRuns[^1] with
                {
                    Length = _falseRuns[^1].Length + 1,
                    Squares = _falseRuns[^1].Squares + (distance * distance),
                };
                lastFalse = reading;
            }
        }
    }

    public IEnumerable<int> FalseRunLengths => _falseRuns.Select(run => run.Length);

    /// <summary>How many readings should agree on a jump, for the least squared error.</summary>
    /// <param name="failsToZero">Whether runs of zeros are kept out in another way.</param>
    public int JumpReadings(bool failsToZero)
    {
        Run[] runs = [.. _falseRuns.Where(run => !(failsToZero && run.IsAtZero))];

        // A target that jumps more often than the sensor gives runs has made those runs itself, by short visits.
        runs =
            _jumps.Count > Math.Max(runs.Count(run => run.Length >= LeastRun), ManyJumps)
                ? [.. runs.Where(run => run.Length < LeastRun)]
                : runs;
        int longest = runs.Select(run => run.Length).DefaultIfEmpty().Max();

        // Every reading that is waited for is one more error of each jump's size, and a false run that is followed is
        // an error throughout.
        double lateness = _jumps.Sum(jump => jump * jump);
        double Error(int readings) =>
            ((readings - 1) * lateness) + runs.Where(run => run.Length >= readings).Sum(run => run.Squares);

        // The next false run may be longer than any so far. Where there are no jumps to be late for, that is
        // all there is to fear.
        int cautious = Math.Max(UsualJumpReadings, longest < LeastRun ? 0 : 2 * longest);
        if (_jumps.Count == 0)
        {
            return cautious;
        }

        // Hindsight takes a few false readings for jumps, so the usual wait is shortened only for a clear gain.
        int best = Enumerable.Range(1, longest + 1).MinBy(Error);
        return Error(best) < ClearGain * Error(UsualJumpReadings) ? best : Math.Max(best, UsualJumpReadings);
    }

    private sealed record Run(int Length, double Squares, bool IsAtZero);
}
