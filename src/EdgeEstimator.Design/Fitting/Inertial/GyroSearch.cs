using MathNet.Numerics;
using Axes = (int X, int Y, int Z);

namespace EdgeEstimator.Design.Fitting.Inertial;

/// <summary>Tries every scale and every order of a gyro's axes, and says whether the log shows the right ones.</summary>
internal sealed class GyroSearch
{
    public static readonly Axes Straight = (1, 2, 3);

    /// <summary>The share of its rival's leak that an answer must get down to. Pushes alone have given 0.75.</summary>
    private const double Clear = 0.5;

    /// <summary>An axis about which the board never turned may be either way, so each change must gain this much.</summary>
    private const double ChangeCost = 1.3;

    /// <summary>Where gravity seems to turn less, as on a pendulum or a rover, some wrong gyro always fits best.</summary>
    private const double LeastTilting = 0.2;

    /// <summary>A leak below this, which is 1.5 metres a second, may be the board's real speed, and proves nothing wrong.</summary>
    private const double RealSpeed = 0.15;

    /// <summary>A scale that is wrong by this factor is plainly another.</summary>
    private const double Apart = 1.3;

    private static readonly int[] Ways = [1, 2, 3, -1, -2, -3];

    private readonly Turning _turning;
    private readonly Guess _best;

    public GyroSearch(Turning turning)
    {
        _turning = turning;
        if (!(turning.Tilting > LeastTilting))
        {
            return;
        }

        Axes[] orders =
        [
            .. from x in Ways from y in Ways from z in Ways where Math.Abs(x * y * z) == 6 select (x, y, z),
        ];
        Guess[] all = [.. orders.AsParallel().AsOrdered().Select(BestFor)];
        Guess straight = all.First(guess => guess.Axes == Straight),
            best = all.MinBy(guess => guess.Leak * Math.Pow(ChangeCost, Changes(guess.Axes)));
        double unturned = turning.Leak(0, Straight);
        _best = straight.Leak > RealSpeed && best.Leak < Clear * Math.Min(straight.Leak, unturned) ? best : straight;

        // Where the board is shaken more than turned, the usual axes may still have one scale that stands out.
        bool standsOut =
            best == straight
            && new[] { Apart, 1 / Apart }.All(off => turning.Leak(off * Scale, Straight) > Apart * best.Leak);
        IsShown = _best.Leak < Clear * unturned || standsOut;
    }

    public bool IsShown { get; }

    /// <summary>The degrees a second for which the gyro reads 1, if that is shown.</summary>
    public double Scale => _best.Scale;

    public Axes Axes => IsShown ? _best.Axes : Straight;

    public bool RulesOut(double scale) =>
        IsShown
        && Math.Abs(Math.Log(scale / Scale)) > Math.Log(Apart)
        && _turning.Leak(scale, Axes) > Math.Max(_best.Leak / Clear, RealSpeed);

    private static int Changes(Axes axes) => (axes.X == 1 ? 0 : 1) + (axes.Y == 2 ? 0 : 1) + (axes.Z == 3 ? 0 : 1);

    /// <summary>The fastest rate of a log that shows anything lies between 3 and 3,000 degrees a second.</summary>
    private Guess BestFor(Axes axes)
    {
        Guess Best(IEnumerable<double> scales) =>
            scales.Select(scale => new Guess(scale, axes, _turning.Leak(scale, axes))).MinBy(guess => guess.Leak);
        double fastest = _turning.Fastest > 0 ? _turning.Fastest : 1,
            rough = Best(Generate.LogSpaced(49, Math.Log10(3 / fastest), Math.Log10(3000 / fastest))).Scale;
        return Best(Enumerable.Range(-7, 15).Select(step => rough * Math.Pow(1.015, step)));
    }

    private readonly record struct Guess(double Scale, Axes Axes, double Leak);
}
