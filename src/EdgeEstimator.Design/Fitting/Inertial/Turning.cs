using EdgeEstimator.Tilt;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Inertial;

/// <summary>
/// The liveliest part of an IMU's log, thinned, to try a gyro's scale and axes on. With wrong ones, gravity leaks into
/// the estimator's velocity.
/// </summary>
internal sealed class Turning
{
    /// <summary>The seconds of a block, and the blocks of a spell and of a trial.</summary>
    private const double BlockSeconds = 0.03;
    private const int SpellBlocks = 16;
    private const int TrialBlocks = 1500;

    /// <summary>The speed, in g times seconds, that an estimator is charged with when it has lost its way.</summary>
    private const double Lost = 1;

    private readonly Block[] _trial;
    private readonly ModelInfo _info;

    /// <param name="rows">Each row's seconds since the last, and its six readings.</param>
    /// <param name="period">The usual seconds between rows.</param>
    public Turning(IEnumerable<(double Seconds, double[] Readings)> rows, double period)
    {
        int stride = Math.Max((int)Math.Round(BlockSeconds / period), 1);
        Block[] blocks =
        [
            .. rows.Chunk(stride)
                .Select(chunk => new Block(chunk.Sum(row => row.Seconds), Mean(chunk.Select(row => row.Readings)))),
        ];
        _info = new ModelInfo(["roll", "pitch"], 6, 0, (long)Math.Max(1e6 * stride * period, 1), 0, new(), 0);

        // The spells in which the readings change least show gravity best, if they are calm at all.
        Block[][] spells =
        [
            .. blocks.Chunk(SpellBlocks).Where(spell => spell.Length == Math.Min(SpellBlocks, blocks.Length)),
        ];
        double[] Means(Block[] spell) => Mean(spell.Select(block => block.Readings));
        double Unrest(Block[] spell, int first) =>
            Enumerable.Range(first, 3).Sum(at => spell.Select(block => block.Readings[at]).PopulationVariance());
        double[] calm = [.. spells.OrderBy(spell => Unrest(spell, 0)).Select(spell => Length(Means(spell), 0))];
        bool isCalm = spells.Min(spell => Unrest(spell, 0)) < 0.05 * calm[0] * calm[0];
        Gravity = calm.Take(isCalm ? 1 + (spells.Length / 20) : spells.Length).Median();

        _trial = blocks
            .Chunk(TrialBlocks / 3)
            .Select((_, third) => blocks.Skip(third * TrialBlocks / 3).Take(TrialBlocks).ToArray())
            .MaxBy(part => part.Chunk(SpellBlocks).Sum(spell => Math.Sqrt(Unrest(spell, 3))))!;
        double[] usual = Means(_trial);
        double[][] ups =
        [
            .. _trial
                .Chunk(SpellBlocks)
                .Select(Means)
                .Select(mean => mean[..3].Select(part => part / Math.Max(Length(mean, 0), 1e-30)).ToArray()),
        ];
        double[] middle = [.. Enumerable.Range(0, 3).Select(axis => ups.Select(up => up[axis]).Median())];
        Tilting = ups.Select(up => Length([.. up.Zip(middle, (one, other) => one - other)], 0)).Quantile(0.8);
        Fastest = _trial
            .Select(block => Length([.. block.Readings.Zip(usual, (one, mean) => one - mean)], 3))
            .Quantile(0.98);
    }

    /// <summary>What the accelerometer reads for 1 g.</summary>
    public double Gravity { get; }

    /// <summary>How far what the accelerometer feels often leans from its usual direction, in radians.</summary>
    public double Tilting { get; }

    /// <summary>A rate that the gyro seldom passes, in its own unit.</summary>
    public double Fastest { get; }

    /// <summary>The usual level speed that the estimator is left with, in g times seconds.</summary>
    /// <param name="scale">The degrees a second for which the gyro reads 1.</param>
    /// <param name="axes">As in the model.</param>
    public double Leak(double scale, (int X, int Y, int Z) axes)
    {
        var imu = new Models.Imu(Gravity, Math.Clamp(scale, 1e-12, 1e9)) { Axes = axes };
        var tilt = new TiltEstimator(_info, imu.ToSettings(detectsStuck: false));
        double sum = 0,
            owed = 0;
        foreach ((double seconds, double[] readings) in _trial)
        {
            // A restart forgets the velocity, which must not pass for a good fit. One after a pause is no fault.
            bool isLost =
                tilt.Update(seconds, readings) == SampleStatus.Reset && seconds < 1e-5 * _info.PeriodMicroseconds;
            owed = isLost ? Lost : 0.98 * owed;
            sum += Math.Sqrt(tilt.Speeds) + owed;
        }

        return sum / _trial.Length;
    }

    private static double[] Mean(IEnumerable<double[]> rows)
    {
        double[][] all = [.. rows];
        return [.. Enumerable.Range(0, 6).Select(at => all.Average(row => row[at]))];
    }

    private static double Length(double[] readings, int first) =>
        double.Hypot(double.Hypot(readings[first], readings[first + 1]), readings[first + 2]);

    private readonly record struct Block(double Seconds, double[] Readings);
}
