using MathNet.Numerics;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>Picks out the false readings that fall on just one value, far more often than on those beside it.</summary>
internal static class FailureValues
{
    private const int MostValues = 16;

    /// <summary>A value is held against so many steps on each side. A family of codes is narrower.</summary>
    private const int Beside = 8;

    /// <summary>A code lies so many deviations, and steps, off the track. Nearer values are noise on an uneven grid.</summary>
    private const double Clear = 5;

    /// <summary>No target jumps this many times the middle half of its travels, or of so many deviations.</summary>
    private const double FarBeyond = 10;
    private const double Moving = 18;

    public static IEnumerable<double> Find(double[] readings, Scale scale, Story[] told)
    {
        int[] visits =
        [
            .. Enumerable.Range(0, readings.Length).Where(at => at == 0 || readings[at] != readings[at - 1]),
        ];
        double[] glides =
        [
            .. visits.Where(at => told[at].Role == Role.Good).Select(at => readings[at]).Distinct().Order(),
        ];
        double least = glides.ElementAtOrDefault(glides.Length / 4),
            most = glides.ElementAtOrDefault(3 * glides.Length / 4),
            still = Moving * Math.Sqrt(told[^1].Noise),
            reach = FarBeyond * Math.Max(most - least, still);
        bool IsFar(double reading) => reading < least - reach || reading > most + reach;
        bool IsClear(int row) =>
            Math.Abs(readings[row] - told[row].Position) > Clear * Math.Max(Math.Sqrt(told[row].Noise), scale.Step);

        // A target may be parked far away for good. One at rest may be switched, unless that is brief and exact.
        int lastNear = Array.FindLastIndex(readings, reading => !IsFar(reading));
        bool isBrief = 4 * readings.Count(IsFar) < readings.Length;
        bool IsFalse(int row) =>
            (told[row].Role >= Role.Stray && IsClear(row))
            || (
                IsFar(readings[row])
                && row < lastNear
                && (most - least > still || (isBrief && told[row + 1].Role == Role.Rest))
            );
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
