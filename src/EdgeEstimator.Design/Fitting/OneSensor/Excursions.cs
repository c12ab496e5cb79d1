using EdgeEstimator.Design.Fitting.Sorting;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Finds runs of false readings that are long enough for a filter to believe. Such a run shows as a jump that is
/// undone: the readings come back to the track that they left, as after an echo or a passer-by.
/// </summary>
/// <param name="series">Readings without lone outliers, with a break at each jump.</param>
/// <param name="noise">The deviation of a good reading.</param>
internal sealed class Excursions(Series series, double noise)
{
    /// <summary>A jump that is undone within this many rows is taken for false in any log.</summary>
    public const int Brief = 15;

    /// <summary>In so short a time the readings need only come back most of the way.</summary>
    private const double RoughReturn = 0.4;

    /// <summary>
    /// A sensor that has given false runs of some length may well give one four times as long, up to a limit.
    /// </summary>
    private const int Stretch = 4;
    private const int Longest = 400;

    /// <summary>A sensor has shown a habit when it has given this many false runs of this many readings.</summary>
    private const int Habit = 3;

    /// <summary>
    /// Hindsight misses the end of a false run now and then, which leaves a jump, but not for one in five of them.
    /// </summary>
    private const double LastingShare = 0.2;

    /// <summary>False readings for each of the others, beyond which the track that is left is in doubt.</summary>
    private const double MostFalse = 0.45;

    /// <summary>Two readings differ by less than this many deviations all but always.</summary>
    private const double NoiseReach = 6;

    private readonly int[] _rows =
    [
        .. Enumerable.Range(0, series.Count).Where(row => !double.IsNaN(series.Readings[row])),
    ];

    /// <summary>Marks the rows of every false run, and says whether there was one.</summary>
    /// <param name="bad">The rows that are known to be false, to which those are added.</param>
    /// <param name="lengths">The lengths of the false runs that are known.</param>
    public bool Condemn(bool[] bad, IEnumerable<int> lengths)
    {
        List<int> runs = [.. lengths.Where(length => length >= Habit)];
        bool[] marked = [.. bad];
        int found = 0;
        int reach = Brief,
            before = 0;
        while (reach > before)
        {
            for (int first = 1; first < _rows.Length; first++)
            {
                if (
                    series.Breaks[_rows[first]]
                    && !marked[_rows[first]]
                    && !marked[_rows[first - 1]]
                    && EndOf(first, reach) is { } end
                )
                {
                    Array.ForEach(_rows[first..end], row => marked[row] = true);
                    runs.AddRange(end - first >= Habit ? [_rows[end] - _rows[first]] : []);
                    found++;
                    first = end;
                }
            }

            // The third longest, so that one or two real visits cannot make every later one false.
            (before, reach) = (
                reach,
                runs.Count < Habit
                    ? reach
                    : Math.Clamp(Stretch * runs.OrderDescending().ElementAt(Habit - 1), reach, Longest)
            );
        }

        // Where jumps that last are common and no one track holds the bulk of the readings, the
        // target is one that jumps.
        int lasting = Enumerable
            .Range(1, Math.Max(_rows.Length - 1, 0))
            .Count(at => series.Breaks[_rows[at]] && !marked[_rows[at]] && !marked[_rows[at - 1]]);
        bool keepsJumping =
            lasting > Habit * Habit
            && lasting > LastingShare * found
            && marked.Count(isFalse => isFalse) > MostFalse * _rows.Length;
        if (found == 0 || keepsJumping)
        {
            return false;
        }

        marked.CopyTo(bad, 0);
        return true;
    }

    /// <summary>
    /// Whether a reading lies on the track that an earlier one was on, as nearly as its noise and its motion allow.
    /// </summary>
    /// <param name="from">The place of the earlier among the readings.</param>
    /// <param name="to">The place of the later.</param>
    private bool Resumes(int from, int to)
    {
        double motion = Math.Max(Travel(from, -1, to - from), Travel(to, 1, to - from));
        double mismatch = Math.Abs(At(to) - At(from)),
            leap = Math.Abs(At(from + 1) - At(from));
        return mismatch < Math.Min((NoiseReach * noise) + (2 * motion), RoughReturn * leap);
    }

    private double At(int place) => series.Readings[_rows[place]];

    /// <summary>The place of the first reading that is back on the track.</summary>
    private int? EndOf(int first, int reach)
    {
        double leap = At(first) - At(first - 1);
        for (int end = first + 1; end < _rows.Length && _rows[end] - _rows[first] <= reach; end++)
        {
            bool leapsBack = Math.Abs(leap + At(end) - At(end - 1)) < RoughReturn * Math.Abs(leap);
            if (
                (leapsBack && _rows[end] - _rows[first] <= Brief)
                || ((leapsBack || series.Breaks[_rows[end]]) && Resumes(first - 1, end))
            )
            {
                return end;
            }
        }

        return null;
    }

    /// <summary>How far the readings go from one place in a number of steps, up to the next jump.</summary>
    private double Travel(int start, int direction, int steps)
    {
        double farthest = 0;
        for (int place = start + direction; steps-- > 0 && place >= 0 && place < _rows.Length; place += direction)
        {
            if (series.Breaks[_rows[direction > 0 ? place : place + 1]])
            {
                break;
            }

            farthest = Math.Max(farthest, Math.Abs(At(place) - At(start)));
        }

        return farthest;
    }
}
