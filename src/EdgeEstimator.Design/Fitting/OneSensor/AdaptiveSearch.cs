using EdgeEstimator.Adaptive;
using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Finds the numbers of the adaptive estimator. It searches their logarithms, each relative to what an
/// unfitted model would use.
/// </summary>
/// <param name="trial">What scores a candidate.</param>
/// <param name="basis">What is settled already. Its sensor noise is the roughness of the readings.</param>
/// <param name="leastNoise">The least sensor noise that is believed.</param>
/// <param name="period">The seconds between rows.</param>
internal sealed class AdaptiveSearch(Trial trial, Candidate basis, double leastNoise, double period)
{
    private const int Generations = 18;

    /// <summary>
    /// Draws a number that the log does not show toward its usual value: a prior whose deviation is a factor of four.
    /// </summary>
    private const double Prior = 0.25;

    /// <summary>Three more numbers must lower the cost by more than chance would.</summary>
    private const double DriftHandicap = 15;

    /// <summary>
    /// A drift also fits a swaying target a little better, and then smooths the sway away. A real one gains more
    /// than this on each row.
    /// </summary>
    private const double DriftHandicapPerRow = 0.02;

    /// <summary>
    /// A model that creeps this many times faster than usual has found no smooth motion to lose, only something rough.
    /// </summary>
    private const double Crawl = 100;

    /// <summary>Where each number stands in a point of the search.</summary>
    private const int Noise = 0,
        Steady = 1,
        Sudden = 2,
        Creep = 3,
        Changes = 4,
        Drift = 5,
        Burst = 6,
        DriftTime = 7;

    private static readonly double[] Spreads = [0.3, 1, 1, 1, 1, 0.6, 1, 0.7];

    /// <summary>Steady and sudden motion and creep, from a tank to a clean encoder, and two that only creep.</summary>
    private static readonly double[][] Manners =
    [
        [0.02, 0.02, 1],
        [0.07, 0.25, 1],
        [0.7, 0.1, 1],
        [1, 1, 1],
        [7, 1, 1],
        [10, 5, 1],
        [70, 15, 1],
        [0.02, 0.02, 50],
        [0.02, 0.02, 250],
    ];

    /// <summary>Noise, drift, burst and their time: mild and brief, strong and lasting, and mainly bursts.</summary>
    private static readonly double[][] Colours =
    [
        [0.7, 1, 0.3, 0.5],
        [0.7, 2.5, 0.3, 2],
        [1, 0.3, 2.5, 1.5],
    ];

    /// <param name="moves">False if the log shows no motion but jumps. The model is then left ready for any.</param>
    /// <param name="hasDrift">Whether a search has already shown the sensor to drift.</param>
    public Candidate Find(bool moves, bool hasDrift = false)
    {
        Candidate Shape(double[] point) => At(point, moves);
        IEnumerable<double[]> plain =
            from manner in Manners
            from noise in (double[])[1, 2]
            select Logs([noise, .. manner, 1]);
        (double[] white, double whiteCost) = Search(Shape, plain);
        IEnumerable<double[]> starts =
            from manner in Manners[..^2]
            from colour in Colours
            select Logs([colour[0], .. manner, 1, .. colour[1..]]);
        (double[] coloured, double colouredCost) = Search(Shape, starts.Prepend([.. white, .. Logs(0.1, 0.1, 1)]));
        bool glides = moves && Math.Exp(white[Creep]) < Crawl;
        double handicap = DriftHandicap + (glides ? DriftHandicapPerRow * trial.Rows : 0);

        // Far ahead a swing passes for a drift, but then the next reading is foretold no better.
        double Likelihood(double[] point) => trial.LogLikelihood(Shape(point), EstimatorKind.Adaptive);
        bool drifts =
            colouredCost < whiteCost - handicap
            && (hasDrift || Likelihood(coloured) > Likelihood(white) + (moves ? 0.5 * DriftHandicapPerRow : 0));

        // Nor does quick motion show so far ahead, so without a drift it is tuned on nearer forecasts.
        return Shape(
            drifts ? coloured
            : glides ? Search(Shape, plain.Prepend(white), isFar: false).Point
            : white
        );
    }

    /// <summary>
    /// Finds the motion alone, for a basis whose sensor is known. Bursts come with motion, so a log at rest may
    /// not have shown them.
    /// </summary>
    public Candidate FindMotion(bool moves)
    {
        Candidate Shape(double[] point)
        {
            Candidate free = At(point, moves);
            return basis with
            {
                Motions = free.Motions,
                Drift = basis.Drift is { } drift ? drift with { Burst = free.Drift!.Burst } : null,
            };
        }

        return Shape(
            Search(
                Shape,
                from manner in Manners[..^2]
                from burst in (double[])[0.1, 2.5]
                select Logs([1, .. manner, 1, 1, burst, 1])
            ).Point
        );
    }

    private static double[] Logs(params double[] factors) => Array.ConvertAll(factors, Math.Log);

    /// <summary>The estimator raises a white noise that is stated too low, so only the roughness keeps it true.</summary>
    private double Implausibility(double[] point) =>
        (Prior * point.Sum(log => log * log))
        + (point.Length > Drift ? 0 : 0.05 * trial.Rows * Math.Pow(Math.Min(point[Noise], 0), 2));

    private (double[] Point, double Cost) Search(
        Func<double[], Candidate> shape,
        IEnumerable<double[]> starts,
        bool isFar = true
    ) =>
        Evolution.Minimise(
            point => trial.Cost(shape(point), isFar) + Implausibility(point),
            starts,
            Spreads[..starts.First().Length],
            Generations
        );

    private Candidate At(double[] point, bool moves)
    {
        double Factor(int number, double least, double most) => Math.Clamp(Math.Exp(point[number]), least, most);
        double unit = basis.SensorNoise,
            perSecond = unit / Math.Pow(period, 1.5);

        // A search would silence a hypothesis that it has no use for by making it wild, and that would let spikes in.
        double wildest = Math.Max(trial.SharpestBend / unit, 1) * perSecond;
        double steady = Math.Min(Math.Sqrt(NoiseLevels.UsualSteady) * perSecond * Factor(Steady, 1e-4, 1e9), wildest);
        double sudden = Math.Clamp(
            Math.Sqrt(NoiseLevels.UsualSudden) * perSecond * Factor(Sudden, 1e-5, 1e9),
            steady,
            wildest
        );

        // Creep and drift look alike, so a model has one or the other, unless it has no other way to move.
        bool drifts = point.Length > Drift;
        double mostCreep = !drifts ? 1e4
            : !moves ? 100
            : basis.Drift is null ? 10
            : 1,
            creep = Math.Sqrt(NoiseLevels.UsualCreep / period) * unit * Factor(Creep, 0.01, mostCreep);
        double restSeconds = period / NoiseLevels.UsualChangeRate / Factor(Changes, moves ? 0.02 : 0.1, 2);
        return basis with
        {
            SensorNoise = Math.Max(unit * Factor(Noise, 0.3, 100), leastNoise),
            Motions = moves
                ? new Motions(creep, steady, sudden, restSeconds)
                : new Motions(creep, RestSeconds: restSeconds),

            // An error that is far larger than the roughness, or lasts longer than the forecasts reach, cannot
            // be told from motion.
            Drift = !drifts
                ? null
                : new Drift(unit * Factor(Drift, 0.01, 12), 4 * period * Factor(DriftTime, 0.1, 6))
                {
                    Burst = moves ? 3 * unit * Factor(Burst, 0.01, 10) : 0,
                },
        };
    }
}
