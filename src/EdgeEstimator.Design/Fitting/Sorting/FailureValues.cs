using MathNet.Numerics;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>Picks out the false readings that fall on just one value, far more often than on those beside it.</summary>
internal static class FailureValues
{
    private const int MostValues = 16;

    /// <summary>A value is held against so many steps on each side. A family of codes is narrower.</summary>
    private const int Beside = 8;

    /// <summary>No target that moves jumps this many times as far as it otherwise ever goes.</summary>
    private const double FarBeyond = 5;
    private const double Moving = 36;

    public static IEnumerable<double> Find(double[] readings, Story[] told)
    {
        var scale = new Scale(readings);
        double[] track =
        [
            .. readings.Where(
                (_, row) => told[row].Role == Role.Good && (row == 0 || readings[row] != readings[row - 1])
            ),
        ];
        double[] glides = [.. track.Distinct().Order()];

        // The stretch of values that holds most of the track, up to the first gaps that are wider than it.
        (double least, double most) = glides is []
            ? (0, 0)
            : (glides[glides.Length / 4], glides[3 * glides.Length / 4]);
        double reach = 2 * FarBeyond * (most - least);
        bool moves = most - least > 0.5 * Moving * Math.Sqrt(told[^1].Noise);
        bool IsFalse(int row) =>
            told[row].Role >= Role.Stray || (moves && (readings[row] < least - reach || readings[row] > most + reach));

        int[] visits =
        [
            .. Enumerable.Range(0, readings.Length).Where(row => row == 0 || readings[row] != readings[row - 1]),
        ];
        Dictionary<double, int> lead = visits
            .AggregateBy(row => readings[row], 0, (sum, row) => sum + (IsFalse(row) ? 1 : -2))
            .ToDictionary();
        double[] strays = [.. readings.Where((_, row) => IsFalse(row)).Order()];
        int kinds = Math.Max(strays.Distinct().Count(), 10);
        int Below(double value) =>
            ~Array.BinarySearch(strays, value, Comparer<double>.Create((a, b) => a < b ? -1 : 1));
        bool StandsOut(double value, int count)
        {
            double step = scale.WidthOf(value);
            double usual =
                (Below(value + ((Beside + 0.5) * step)) - Below(value - ((Beside + 0.5) * step)))
                / ((2.0 * Beside) + 1);

            // Among many strays some value comes often by chance. The tail of Poisson's law is a gamma function.
            return count > (2 * usual) + 2 && SpecialFunctions.GammaLowerRegularized(count - 1, usual) * kinds < 0.5;
        }

        return strays
            .CountBy(stray => stray)
            .Where(value => lead[value.Key] > 0 && StandsOut(value.Key, value.Value))
            .OrderByDescending(value => value.Value)
            .Take(MostValues)
            .Select(value => value.Key)
            .Order();
    }
}
