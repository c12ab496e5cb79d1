using EdgeEstimator.Maths;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>
/// Finds the likeliest story of a log under given habits, by Viterbi's method. At each reading it keeps the best story
/// that ends in each way, so a false run and a real jump are both followed until the readings decide between them.
/// </summary>
/// <param name="series">Readings of which none is missing.</param>
/// <param name="scale">Their sizes.</param>
/// <param name="habits">How likely each role is.</param>
internal sealed class Telling(Series series, Scale scale, Habits habits)
{
    /// <summary>A story ends in a good reading or a stray on a rung of a ladder of agilities, or in another way.</summary>
    private const int Rungs = 8,
        Louder = Rungs,
        FirstStray = Louder + 1,
        FirstOther = FirstStray + Rungs,
        Ways = FirstOther + 4;

    /// <summary>The agility of the lowest rung beside the noise's variance, and of each rung beside the one below.</summary>
    private const double Calmest = 1e-5;
    private const double Brisker = 30;

    /// <summary>The log-chances that the target changes its manner, and that the sensor turns far noisier.</summary>
    private const double Swerve = -6;
    private const double Outburst = -9;

    /// <summary>The readings over which a story learns the sensor's noise, and a false run's noise and level.</summary>
    private const double NoiseMemory = 32;
    private const double RunMemory = 8;
    private const double LevelMemory = 3;

    /// <summary>A story that is this much less likely than the best is given up.</summary>
    private const double Hopeless = 40;
    private const double None = double.NegativeInfinity;

    private static readonly Role[] Others = [Role.Jump, Role.Rest, Role.Held, Role.Run];

    private readonly double[] _agilities =
    [
        .. Enumerable.Range(0, Rungs).Select(rung => Calmest * Math.Pow(Brisker, rung) * scale.Noise * scale.Noise),
    ];
    private readonly double _leastNoise = scale.LeastNoise * scale.LeastNoise;

    /// <summary>That of the reading in hand.</summary>
    private double _width;

    /// <summary>False to keep to the first guess at the noise.</summary>
    public bool LearnsNoise { get; init; } = true;

    /// <summary>The story as it stands after each reading.</summary>
    public Story[] Tell()
    {
        var sources = new byte[series.Count * Ways];
        Story start = new() { Noise = scale.Noise * scale.Noise, Rung = 1 };
        Story[] now = [.. Enumerable.Repeat(start with { Score = None }, Ways)],
            next = [.. now];
        (int best, int bestGood, now[0]) = (0, 0, start);
        for (int row = 0; row < series.Count; row++)
        {
            _width = scale.WidthOf(series.Readings[row]);

            // The best story goes first, since most of the others then fall short before their reading is weighed.
            double top = None;
            for (int turn = 0, source = best; turn < Ways; turn++, source = (source + 1) % Ways)
            {
                // Only the best stories are worth a change of manner.
                (int rung, bool mayChange) = (now[source].Rung, source == best || source == bestGood);
                bool hasHope = now[source].Score > now[best].Score - Hopeless;
                for (int way = 0; way < Ways && hasHope; way++)
                {
                    bool isTried = way >= FirstOther || way == FirstStray + rung || way == rung;
                    double score = isTried || (way <= Louder && mayChange) ? ScoreOfWay(now[source], way, row) : None;
                    bool mayWin = score > next[way].Score && score > top - Hopeless;
                    if (mayWin && Continue(now[source], way, row, score) is var story && story.Score > next[way].Score)
                    {
                        (next[way], sources[(row * Ways) + way]) = (story, (byte)source);
                        top = Math.Max(top, story.Score);
                    }
                }
            }

            (now, next) = (next, now);
            for (int way = 0; way < Ways; way++)
            {
                next[way].Score = None;
                best = now[way].Score > now[best].Score ? way : best;
                bestGood = way <= Louder && now[way].Score > now[bestGood].Score ? way : bestGood;
            }
        }

        int[] ways = new int[series.Count];
        for (int row = series.Count - 1; row >= 0; best = sources[(row-- * Ways) + best])
        {
            ways[row] = best;
        }

        var told = new Story[series.Count];
        for (int row = 0; row < told.Length; row++)
        {
            _width = scale.WidthOf(series.Readings[row]);
            told[row] = start = Continue(start, ways[row], row, ScoreOfWay(start, ways[row], row));
        }

        return told;
    }

    /// <summary>The chance of a reading under Student's t with five degrees of freedom.</summary>
    private double Chance(double miss, double variance) =>
        Math.Min(0.3796 * _width / Math.Sqrt(variance), 1) * Tail(miss * miss / variance);

    private static double Tail(double surprise)
    {
        double root = 5 / (5 + surprise);
        return root * root * root;
    }

    private static Role RoleOf(int way) =>
        way <= Louder ? Role.Good
        : way < FirstOther ? Role.Stray
        : Others[way - FirstOther];

    /// <summary>A story's score if it goes on in one way, before the reading is weighed; endlessly low if it cannot.</summary>
    private double ScoreOfWay(in Story story, int way, int row)
    {
        Role role = RoleOf(way);
        bool hasTrack = story.HasTrack && !series.Breaks[row],
            repeats = row > 0 && series.Readings[row] == series.Readings[row - 1];
        if (role is Role.Rest or Role.Held ? !(repeats && hasTrack) : role == Role.Good && !hasTrack)
        {
            return None;
        }

        // A jump may come at any time, and a false reading stands until the next, so both go by time and not by rows.
        double time = series.Intervals[row] / series.Period,
            change = habits.LogChance(story, role);
        change = role == Role.Jump && time > 1 ? Math.Min(change + Math.Log(time), -1) : change;
        change = role == Role.Jump && !hasTrack ? 0 : change;
        change += story.Role >= Role.Stray && hasTrack && time > 1 ? (time - 1) * habits.Lasts : 0;
        change += way < Rungs && way != story.Rung ? Swerve : 0;
        return story.Score + change + (way == Louder ? Outburst : 0);
    }

    private Story Continue(Story story, int way, int row, double score)
    {
        (double reading, Role role) = (series.Readings[row], RoleOf(way));
        bool repeats = row > 0 && reading == series.Readings[row - 1];
        story.HasTrack &= !series.Breaks[row];
        (story.Score, story.Role, story.Rung) = (score, role, way < Rungs ? way : story.Rung);
        story.Predict(series.Intervals[row] / series.Period, _agilities[story.Rung]);
        double miss = Circle.Difference(reading, story.Position, scale.Turn);
        story.Score += Math.Log(
            role switch
            {
                Role.Good => Follow(ref story, miss, isLouder: way == Louder),
                Role.Jump => Jump(ref story, story.Position + miss),
                Role.Stray => Stray(ref story, reading, miss),
                Role.Run => Run(ref story, reading, repeats),

                // A coarse sensor repeats itself anyway, and needs no further reason.
                _ when Chance(miss, story.Noise) > 0.3 => 0,
                Role.Rest => Rest(ref story, miss),
                _ => 1,
            }
        );
        return story;
    }

    private double Follow(ref Story story, double miss, bool isLouder)
    {
        story.Noise = isLouder && LearnsNoise ? Math.Max(story.Noise, 0.5 * miss * miss) : story.Noise;
        double variance = story.Ppp + story.Noise,
            surprise = miss * miss / variance,
            weight = 6 / (5 + surprise);
        story.Fuse(miss, story.Noise / Math.Min(weight, 1));
        story.Noise = Math.Max(
            story.Noise * (1 + (LearnsNoise ? ((weight * surprise) - 1) / NoiseMemory : 0)),
            _leastNoise
        );
        return Chance(miss, variance);
    }

    /// <summary>A target jumps back to where it was, or anywhere.</summary>
    private double Jump(ref Story story, double place)
    {
        double miss = Circle.Difference(place, story.LeftAt, scale.Turn),
            back = !story.HasTrack ? 0
            : Math.Abs(miss) < 1e-6 * _width ? 1
            : Chance(miss, 2 * story.Noise);
        double anywhere = scale.DensityOfLeap(story.HasTrack ? place - story.Position : scale.Range);
        (story.LeftAt, story.Velocity, story.Pvv) = story.HasTrack
            ? (story.Position, story.Velocity, story.Pvv)
            : (place, 0, _agilities[Rungs / 2]);
        story.Spread = story.Noise + (3 * _agilities[story.Rung]);
        story.Place(place);
        return 0.5 * (back + (_width * anywhere));
    }

    private static double Rest(ref Story story, double miss)
    {
        double stops = Tail(story.Velocity * story.Velocity / story.Pvv);
        story.Place(story.Position + miss);
        story.Velocity = story.Pvv = 0;
        return stops;
    }

    /// <summary>A reading within a few steps of the track is a coarse sensor's noise, however often it comes.</summary>
    private double Stray(ref Story story, double reading, double miss)
    {
        double chance = habits.ChanceOfStray(story, reading, _width, stackalloc double[5]);
        (story.FalseLevel, story.FalseNoise, story.FalseCount, story.FalseRepeats) = (reading, story.Noise, 1, false);
        return story.HasTrack ? chance * miss * miss / ((miss * miss) + (9 * scale.Step * scale.Step)) : chance;
    }

    /// <summary>A false run either repeats one value, or is noisy about a level.</summary>
    private double Run(ref Story story, double reading, bool repeats)
    {
        double miss = Circle.Difference(reading, story.FalseLevel, scale.Turn),
            gain = 1 / Math.Min(++story.FalseCount, LevelMemory),
            variance = story.FalseNoise * (1 + gain),
            exact = story.FalseRepeats ? 0.995
            : story.FalseCount == 2 ? 0.5
            : 0.02;

        // Readings are only known to be false while they stand clear of the track.
        double apart = Math.Pow(Circle.Difference(story.FalseLevel, story.Position, scale.Turn), 2),
            isClear = story.HasTrack ? apart / (apart + (4 * (story.FalseNoise + story.Ppp))) : 0.5;
        story.FalseLevel += gain * miss;
        story.FalseNoise += (Math.Min(miss * miss, 9 * variance) - story.FalseNoise) / RunMemory;
        story.FalseNoise = Math.Max(story.FalseNoise, story.Noise);
        story.FalseRepeats = repeats && (story.FalseRepeats || story.FalseCount == 2);
        return isClear * ((repeats ? exact : 0) + ((1 - exact) * Chance(miss, variance)));
    }
}
