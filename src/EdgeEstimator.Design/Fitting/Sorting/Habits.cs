using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>
/// How often a log's readings change from one role to another, and where its false readings fall. Nothing here knows a
/// value or a direction beforehand: it is all counted from the last telling of the same log.
/// </summary>
internal sealed class Habits
{
    private const int Roles = (int)Role.Run + 1;

    /// <summary>Where a stray may fall: anywhere, below or above the track, near others, or on a favourite.</summary>
    private const int Anywhere = 0,
        Below = 1,
        Above = 2,
        Near = 3,
        Favourite = 4;

    /// <summary>A false reading lies at least this many deviations out, on average, or it would be noise.</summary>
    private const double LeastReach = 4;

    /// <summary>False runs are never taken to last for more readings than this, on average.</summary>
    private const double LongestRun = 40;

    /// <summary>The counts before any log is seen, from each role to each. False runs are taken to be brief.</summary>
    private static readonly double[,] Prior =
    {
        { 100, 0.1, 0.1, 0.1, 2, 0 },
        { 4, 0, 0.2, 0, 0, 0 },
        { 0.4, 0.1, 10, 0, 0.1, 0 },
        { 1, 0.1, 0, 4, 0.1, 0 },
        { 5, 0.05, 0, 0, 1, 1 },
        { 1.7, 0.03, 0, 0, 0.3, 8 },
    };

    private readonly double[,] _logChances = new double[Roles, Roles];
    private readonly double[] _shares = [0.2, 0.2, 0.2, 0.2, 0.2];
    private readonly double[] _reaches;
    private readonly Dictionary<double, double> _favourites = [];
    private readonly Scale _scale;

    /// <summary>Where strays lie thickest.</summary>
    private readonly double _haunt = double.PositiveInfinity;

    /// <summary>The habits to begin with: of a clean log, or of one in which a third of the readings are false.</summary>
    public Habits(Scale scale, bool isDirty)
    {
        _scale = scale;
        _reaches = [0, .. Enumerable.Repeat(Math.Max(10 * scale.Noise, 0.05 * scale.Range), 3)];
        var counts = (double[,])Prior.Clone();
        counts[(int)Role.Good, (int)Role.Stray] += isDirty ? 50 : 0;
        counts[(int)Role.Stray, (int)Role.Stray] += isDirty ? 2 : 0;
        _favourites[scale.Commonest] = isDirty ? 1 : 0;
        Count(counts);
    }

    /// <summary>The habits that a telling shows.</summary>
    public Habits(Habits before, double[] readings, Story[] told)
    {
        _scale = before._scale;
        var counts = (double[,])Prior.Clone();
        double[] distances = [.. before._reaches.Select(reach => 0.2 * reach)];
        for (int row = 1; row < told.Length; row++)
        {
            counts[(int)From(told[row - 1], told[row].Role), (int)told[row].Role]++;
            if (told[row].Role == Role.Stray)
            {
                Story story = told[row] with
                {
                    FalseLevel = told[row - 1].FalseLevel,
                    FalseCount = told[row - 1].FalseCount,
                };
                double[] chances = new double[_shares.Length];
                double whole = before.ChanceOfStray(story, readings[row], _scale.WidthOf(readings[row]), chances);
                for (int place = 0; place < chances.Length; place++)
                {
                    _shares[place] += chances[place] / whole;
                }

                double miss = Math.Abs(Circle.Difference(readings[row], story.Position, _scale.Turn));
                distances[Below] += miss * chances[Below] / whole;
                distances[Above] += miss * chances[Above] / whole;
                distances[Near] += before.FromOthers(story, readings[row]) * chances[Near] / whole;
            }
        }

        _reaches = [.. distances.Zip(_shares, (distance, share) => distance / share)];
        double strays = _shares.Sum();
        _shares = [.. _shares.Select(share => share / strays)];
        counts[(int)Role.Run, (int)Role.Good] += counts[(int)Role.Run, (int)Role.Run] / LongestRun;
        Count(counts);
        double[] all = [.. readings.Where((_, row) => told[row].Role == Role.Stray).Order()];
        _haunt =
            all.Length < 20 ? _haunt : all.Zip(all.Skip(all.Length / 8)).MinBy(two => two.Second - two.First).First;

        // Each is left out of its own count, or every stray would explain itself.
        _favourites = all.CountBy(stray => stray)
            .ToDictionary(value => value.Key, value => (value.Value - 1.0) / all.Length);
    }

    public double LogChance(in Story story, Role next) => _logChances[(int)From(story, next), (int)next];

    /// <summary>The log-chance that a false run lasts for another period.</summary>
    public double Lasts => _logChances[(int)Role.Run, (int)Role.Run];

    /// <summary>The chance of just this reading, if it is a stray, and how that is made up.</summary>
    public double ChanceOfStray(in Story story, double reading, double width, Span<double> chances)
    {
        double miss = Circle.Difference(reading, story.Position, _scale.Turn),
            deviation = Math.Sqrt(story.Noise);
        static double Tail(double distance, double reach) => Math.Exp(-Math.Abs(distance) / reach) / reach;
        int side = miss < 0 ? Below : Above;
        chances.Clear();
        chances[Anywhere] = _scale.DensityOfLeap(story.HasTrack ? miss : _scale.Range);
        chances[side] = story.HasTrack ? Tail(miss, Math.Max(_reaches[side], LeastReach * deviation)) : 0;
        chances[Near] =
            story.FalseCount == 0 ? 0 : 0.5 * Tail(FromOthers(story, reading), Math.Max(_reaches[Near], _scale.Noise));
        chances[Favourite] = _favourites.GetValueOrDefault(reading) / width;
        double whole = 0;
        for (int place = 0; place < chances.Length; place++)
        {
            whole += chances[place] = _shares[place] * Math.Min(chances[place] * width, 1);
        }

        return whole;
    }

    /// <summary>A jump goes on as any good reading does, but a leap may end in a rest far more often.</summary>
    private static Role From(in Story story, Role next) =>
        story.Role == Role.Jump && !(next == Role.Rest && Leaps.IsJump(story)) ? Role.Good : story.Role;

    private double FromOthers(in Story story, double reading) =>
        Math.Min(Math.Abs(Circle.Difference(reading, story.FalseLevel, _scale.Turn)), Math.Abs(reading - _haunt));

    private void Count(double[,] counts)
    {
        for (int from = 0; from < Roles; from++)
        {
            double sum = Enumerable.Range(0, Roles).Sum(to => counts[from, to]);
            for (int to = 0; to < Roles; to++)
            {
                _logChances[from, to] = Math.Log(counts[from, to] / sum);
            }
        }
    }
}
