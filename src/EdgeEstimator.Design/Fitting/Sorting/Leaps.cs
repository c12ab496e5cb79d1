using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>Weighs the false runs of an account against its jumps, to say how long a filter should doubt a leap.</summary>
internal static class Leaps
{
    public static readonly int UsualWait = new EstimatorSettings(EstimatorKind.Adaptive).JumpReadings;

    /// <summary>A filter follows a leap of fewer deviations than this without starting afresh.</summary>
    private const double Least = 12;

    /// <summary>Two spikes may agree by chance, but three are a run.</summary>
    private const int LeastRun = 3;

    /// <summary>So many false runs, each as large as a jump and just short of the usual wait, may be yet to come.</summary>
    private const double UnseenRuns = 2;

    public static bool IsJump(Story story) =>
        story.Role == Role.Jump && IsLeap(story.Position - story.LeftAt, story.Spread);

    /// <summary>How many readings should agree on a jump, for the least squared error.</summary>
    /// <param name="told">The story after each reading.</param>
    /// <param name="turn">The span after which readings wrap, or 0.</param>
    /// <param name="isKeptOut">Whether a run at a level is rejected in another way.</param>
    public static int JumpReadings(Story[] told, double turn, Func<double, bool> isKeptOut)
    {
        double Distance(Story story) => Circle.Difference(story.FalseLevel, story.Position, turn);
        double[] jumps = [.. told.Where(IsJump).Select(story => Math.Pow(story.Position - story.LeftAt, 2))];
        Story[] runs =
        [
            .. told.Where((story, row) => story.Role >= Role.Stray && told.ElementAtOrDefault(row + 1).Role != Role.Run)
                .Where(story => IsLeap(Distance(story), story.Noise) && !isKeptOut(story.FalseLevel)),
        ];

        // The next false run may be longer than any so far. Without jumps to be late for, that is all there is to fear.
        int longest = runs.Select(run => run.FalseCount).DefaultIfEmpty().Max();
        if (jumps is [])
        {
            return Math.Max(UsualWait, longest < LeastRun ? 0 : 2 * longest);
        }

        // Each reading that is waited for is one more error of each jump's size. A run that is followed errs throughout.
        double lateness = jumps.Sum(),
            unseen = UnseenRuns * jumps.Sum(square => square * square) / lateness;
        double Error(int wait) =>
            ((wait - 1) * lateness)
            + (wait < UsualWait ? UsualWait * unseen : 0)
            + runs.Where(run => run.FalseCount >= wait).Sum(run => run.FalseCount * Math.Pow(Distance(run), 2));
        int best = Enumerable.Range(1, Math.Max(longest + 1, UsualWait)).MinBy(Error);
        return Error(best) < 0.7 * Error(UsualWait) ? best : Math.Max(best, UsualWait);
    }

    private static bool IsLeap(double distance, double variance) => distance * distance > Least * Least * variance;
}
