using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>
/// The one account of a log, in which each reading is good, a stray, a failure value or the start of a real jump. The
/// likeliest story and the habits that it shows are found in turns. A log that is shifted, scaled, mirrored or slowed
/// gets the same account.
/// </summary>
internal sealed class Account
{
    /// <summary>Habits are learnt on an excerpt of so many rows, in so many rounds.</summary>
    private const int LearningRows = 4000;
    private const int Rounds = 4;

    /// <summary>A stop is long if a noisy sensor would be taken for frozen in it.</summary>
    private const int LongStop = 8;

    /// <summary>A sensor that gives a real reading less often than this is of no use.</summary>
    private const double Alive = 0.15;

    /// <summary>As in the core, readings within this many deviations of zero could be noise alone.</summary>
    private const double ZeroBand = Judging.ZeroWatch.BandDeviations;

    private readonly Story[] _told;

    /// <summary>The usual deviation of a good reading.</summary>
    private readonly double _noise;

    /// <param name="logged">The readings, of which some differ.</param>
    /// <param name="mayWrap">False for a plant that cannot take readings that wrap.</param>
    /// <param name="isTrue">Whether true values show the target to be where a value says.</param>
    public Account(Series logged, bool mayWrap, Func<double, bool>? isTrue = null)
    {
        Series present = logged.Compact();
        var scale = new Scale(present.Readings);
        (Turns, Story[] told) = Explain(present, scale, mayWrap);
        Codes = [.. FailureValues.Find(present.Readings, scale, told).Where(code => isTrue?.Invoke(code) != true)];
        Series usable = logged.Blank(row => Codes.Contains(logged.Readings[row])),
            left = usable.Compact();
        bool isAllCodes = left.Count < Alive * present.Count;
        if (isAllCodes || left.Readings.Min() == left.Readings.Max())
        {
            // The one value that is left shows no noise, so the others stay as strays.
            (Codes, usable) = ([], logged);
        }
        else if (Codes.Length > 0)
        {
            // Failure values may have hidden a wrap, and a long run of one may have passed for a jump.
            (Turns, told) = Explain(left, new Scale(left.Readings), mayWrap);
        }

        int next = 0;
        Story?[] stories = [.. usable.Readings.Select(reading => double.IsNaN(reading) ? (Story?)null : told[next++])];
        _told = told;

        // Each reading stays exactly itself and some whole turns, so that repeats are still repeats.
        double turn = Turns?.Length ?? 0;
        double Unwrapped(double reading, Story? story) =>
            turn == 0 || story is not { } track
                ? reading
                : reading + (turn * Math.Round((track.Position - reading) / turn));
        Raw = usable with { Readings = [.. usable.Readings.Zip(stories, Unwrapped)] };
        Clean = Raw.Blank(row => stories[row]?.Role >= Role.Held) with
        {
            Breaks = [.. stories.Select(story => story is { } known && Leaps.IsJump(known))],
        };
        _noise = Math.Sqrt(told.Where(story => story.Role < Role.Held).Select(story => story.Noise).Median());
        int[] values =
        [
            .. Clean.Readings.Where(double.IsFinite).CountBy(reading => reading).Select(pair => pair.Value),
        ];
        double share = (double)(values.Sum() + Count(Role.Held)) / present.Count;
        IsDead =
            isAllCodes
            || share < Alive
            || values.Sum() - values.Max() <= 0.1 * Strays
            || (values.Length <= 3 && share < 0.55);
    }

    public Turns? Turns { get; }

    /// <summary>The values that the sensor gives when it fails.</summary>
    public double[] Codes { get; }

    /// <summary>The log without those, and with whole turns added so that it runs on.</summary>
    public Series Raw { get; }

    /// <summary>The same without false and held readings, and with a break at each jump.</summary>
    public Series Clean { get; }

    /// <summary>Whether next to nothing is left but failures, or a few values among them.</summary>
    public bool IsDead { get; }

    /// <summary>Whether the long runs of one value are more often a target that has stopped than a frozen sensor.</summary>
    public bool RepeatsAtRest => LongRuns(Role.Rest) > LongRuns(Role.Held);

    /// <summary>The rows for which a sample usually stands.</summary>
    public double Hold => 1 + (Count(Role.Held) / (Count(Role.Good) + 1.0));

    public int Strays => Count(Role.Stray) + Count(Role.Run);

    /// <summary>Whether the core's watch for noise about zero would serve: false readings lie there, and no track.</summary>
    public bool IsSilentAtZero
    {
        get
        {
            int Within(Series series, double bands) =>
                series.Readings.Count(reading => Math.Abs(reading) <= bands * ZeroBand * _noise);
            int good = Within(Clean, 1),
                strays = Within(Raw, 1) - good;
            return Turns is null && strays > 1 + (Within(Raw, 3) - Within(Clean, 3) - strays) && strays > 0.2 * good;
        }
    }

    /// <summary>How many readings should agree on a jump.</summary>
    public int JumpReadings(bool failsToZero) =>
        Leaps.JumpReadings(_told, Turns?.Length ?? 0, level => failsToZero && Math.Abs(level) <= ZeroBand * _noise);

    private static (Turns? Turns, Story[] Told) Explain(Series series, Scale scale, bool mayWrap)
    {
        double[] readings = series.Readings;
        Series excerpt = series.Excerpt(LearningRows, 8);
        Turns? turns = null;
        if (mayWrap && Turns.Suggested(series, scale) is [_, ..] rivals)
        {
            bool IsSeam(int row) => row > 0 && 2 * Math.Abs(readings[row] - readings[row - 1]) > scale.Range;
            Series seams = series.Around(IsSeam, LearningRows);
            double ScoreOf(Turns rival, int place) =>
                rival.Weigh(seams.Readings, Best(seams, scale with { Turn = rival.Length }).Told) - (3 * place);
            (Turns best, double score) = rivals
                .Select((rival, at) => (rival, ScoreOf(rival, at)))
                .MaxBy(it => it.Item2);
            turns = double.IsFinite(score) && score > Best(seams, scale).Told[^1].Score ? best : null;
        }

        (scale, Habits habits, Story[] whole) = Best(excerpt, scale with { Turn = turns?.Length ?? 0 });
        Story[] Tell(Range rows) => new Telling(series.Part(rows), scale, habits).Tell();
        if (turns is not null || series.Count < 10 * LearningRows)
        {
            return (turns, excerpt == series ? whole : Tell(..));
        }

        // With no turns to count, a long log is told in two halves at once.
        Task<Story[]> later = Task.Run(() => Tell((series.Count / 2)..));
        return (null, [.. Tell(..(series.Count / 2)), .. later.Result]);
    }

    /// <summary>Tries a clean log and a dirty one, in which even the smaller differences overstate the noise.</summary>
    private static (Scale Scale, Habits Habits, Story[] Told) Best(Series series, Scale scale)
    {
        var dirty = Task.Run(() => Learn(series, scale with { Noise = scale.DirtyNoise }, isDirty: true));

        // Any flat scatter is likelier as strays about a few chosen readings, which are then no track.
        static bool HasTrack(Story[] told) => 10 * told.Count(story => story.Role == Role.Stray) < 7 * told.Length;
        return new[] { Learn(series, scale, isDirty: false), dirty.Result }.MaxBy(learnt =>
            (HasTrack(learnt.Told), learnt.Told[^1].Score)
        );
    }

    private static (Scale Scale, Habits Habits, Story[] Told) Learn(Series series, Scale scale, bool isDirty)
    {
        var habits = new Habits(scale, isDirty);
        Story[] told = new Telling(series, scale, habits) { LearnsNoise = !isDirty }.Tell();
        for (int round = 1; round < Rounds; round++)
        {
            habits = new Habits(habits, series.Readings, told);
            (double before, told) = (told[^1].Score, new Telling(series, scale, habits).Tell());
            if (Math.Abs(told[^1].Score - before) < 1)
            {
                break;
            }
        }

        return (scale, habits, told);
    }

    private int Count(Role role) => _told.Count(story => story.Role == role);

    private int LongRuns(Role role)
    {
        int length = 0;
        return _told.Count(story => (length = story.Role == role ? length + 1 : 0) == LongStop);
    }
}
