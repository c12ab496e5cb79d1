using System.Globalization;
using EdgeEstimator.Design.Fitting.Sorting;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Finds the values that a sensor gives when it fails: exact repeats that the signal leaps to and from, and
/// never glides through.
/// </summary>
internal static class FailureCodes
{
    private const int MostCodes = 16;
    private const int MostSuspects = 12;

    /// <summary>Two visits to a value may be chance, and three are a habit.</summary>
    private const int LeastRuns = 3;

    /// <summary>
    /// A change of this many middling steps is a leap: four deviations of a step that is noise alone.
    /// </summary>
    private const double Leap = 6;

    /// <summary>A family has no more members than three status bits give.</summary>
    private const int LargestFamily = 8;

    /// <summary>With fewer readings of each value, a heap cannot be told from an even spread.</summary>
    private const int LeastOfEach = 15;

    /// <summary>
    /// A wall behind the target is a far and steady reading too, but not this many times the
    /// target's whole travel away.
    /// </summary>
    private const double FarBeyond = 5;

    /// <summary>Values that drivers are known to return, which need less evidence.</summary>
    private static readonly double[] Customary =
    [
        0,
        -1,
        255,
        999,
        -999,
        1023,
        4095,
        8190,
        8191,
        8192,
        9999,
        -9999,
        32767,
        -32768,
        65535,
        4294967295,
    ];

    /// <summary>The digits of a register that is full or nearly so, wherever the decimal point is put.</summary>
    private static readonly HashSet<string> FullRegisters =
    [
        .. from bits in Enumerable.Range(10, 23) from less in (int[])[1, 2] select Digits((1L << bits) - less),
        "999",
        "9999",
        "99999",
    ];

    /// <param name="readings">The readings, without those that are missing.</param>
    public static double[] Find(double[] readings)
    {
        Dictionary<double, int> counts = readings
            .CountBy(reading => reading)
            .Where(pair => pair.Value > 1)
            .ToDictionary();
        if (counts.Count == 0)
        {
            return [];
        }

        double[] family = [.. Family(readings, 1), .. Family(readings, -1)];
        readings = [.. readings.Where(reading => !family.Contains(reading))];
        double[] customary = [.. Customary.Where(counts.ContainsKey)];
        double[] others = [.. readings.Where(reading => !customary.Contains(reading))];
        double usualStep = others.Distinct().Skip(1).Any() ? Roughness.MiddlingStep(others) : double.NaN;

        // Only a value that is leapt to can be a code, which leaves few to look at closely.
        IEnumerable<double> suspects = readings
            .Where(
                (reading, row) =>
                    row > 0 && Math.Abs(reading - readings[row - 1]) > Leap * usualStep && counts.ContainsKey(reading)
            )
            .CountBy(reading => reading)
            .Where(pair => pair.Value >= LeastRuns)
            .OrderByDescending(pair => pair.Value)
            .Take(MostSuspects)
            .Select(pair => pair.Key);
        return
        [
            .. family
                .Concat(customary.Union(suspects).Where(value => IsCode(value, readings, customary, usualStep)))
                .Take(MostCodes)
                .Order(),
        ];
    }

    public static bool IsCustomary(double value) => Customary.Contains(value);

    /// <summary>Whether readings that wrap still leap to a value, when they are taken the short way round.</summary>
    public static bool IsLeaptTo(double value, double[] readings, Turns turns)
    {
        double[] Steps(Func<double, double, bool> counts) =>
            [
                .. readings
                    .Zip(readings.Skip(1))
                    .Where(pair => counts(pair.First, pair.Second))
                    .Select(pair => Math.Abs(Math.IEEERemainder(pair.Second - pair.First, turns.Length))),
            ];
        double usual = Math.Max(
            Steps((from, to) => from != value && to != value).Median(),
            Roughness.Resolution(readings)
        );
        return Steps((from, to) => (from == value) != (to == value)).Median() > Leap * usual;
    }

    private static string Digits(double value) =>
        string.Concat(Math.Abs(value).ToString("0.#########", CultureInfo.InvariantCulture).Where(char.IsDigit))
            .Trim('0');

    /// <summary>
    /// A few neighbouring values at one end of the readings, far from all others, that end a register, lie absurdly far
    /// out or do not scatter as noise does.
    /// </summary>
    private static double[] Family(double[] readings, int direction)
    {
        double[] values = [.. readings.Select(reading => direction * reading).Distinct().OrderDescending()];
        for (int size = 2; size <= Math.Min(LargestFamily, values.Length - 2); size++)
        {
            double span = values[0] - values[size - 1],
                gap = values[size - 1] - values[size];
            if (gap < Leap * span)
            {
                continue;
            }

            bool IsMember(double reading) => direction * reading >= values[size - 1];
            double[] signal = [.. readings.Where(reading => !IsMember(reading))];
            double travel = values[size] - values[^1],
                step = Roughness.MiddlingStep(signal);
            int runs = readings
                .Where((reading, row) => IsMember(reading) && (row == 0 || !IsMember(readings[row - 1])))
                .Count();

            // A level at which the target rests among others, as a load on a scale, has the same few values.
            bool isOutOfReach =
                runs >= LeastRuns
                && travel > Leap * Leap * step
                && (gap > FarBeyond * travel || IsUnlikeNoise([.. readings.Where(IsMember)], signal));
            bool isRegister = FullRegisters.Contains(Digits(values[0])) && Math.Abs(values[0]) > Math.Abs(values[size]);
            if (gap > Leap * step && (isRegister || isOutOfReach))
            {
                return [.. values[..size].Select(value => direction * value)];
            }
        }

        return [];
    }

    /// <summary>
    /// Real readings of one level are heaped about it, as widely as the signal's own. Codes are narrower,
    /// or all equally common.
    /// </summary>
    private static bool IsUnlikeNoise(double[] members, double[] signal)
    {
        int[] counts = [.. members.CountBy(member => member).Select(pair => pair.Value)];
        double expected = counts.Average(),
            chiSquared = counts.Sum(count => (count - expected) * (count - expected) / expected);
        bool isFlat =
            counts.Length > 2
            && expected >= LeastOfEach
            && chiSquared < counts.Length + (3 * Math.Sqrt(2 * counts.Length));
        return isFlat || members.StandardDeviation() < 0.5 * Roughness.Noise(signal, 3);
    }

    private static bool IsCode(double value, double[] readings, double[] customary, double usualStep)
    {
        int edges = 0,
            leaps = 0,
            resumptions = 0,
            near = 0;
        var runs = new List<double>();
        double before = double.NaN;
        bool inRun = false;
        void NoteEdge(double neighbour)
        {
            edges += double.IsNaN(neighbour) ? 0 : 1;
            leaps += Math.Abs(neighbour - value) > Leap * usualStep ? 1 : 0;
        }

        foreach (double reading in readings)
        {
            if (reading == value)
            {
                if (!inRun)
                {
                    runs.Add(0);
                    NoteEdge(before);
                }

                runs[^1]++;
                inRun = true;
            }
            else if (Array.IndexOf(customary, reading) < 0)
            {
                NoteEdge(inRun ? reading : double.NaN);
                resumptions += inRun && Math.Abs(reading - before) < 0.5 * Math.Abs(value - before) ? 1 : 0;
                near += Math.Abs(reading - value) <= 2 * usualStep ? 1 : 0;
                inRun = false;
                before = reading;
            }
        }

        // One long rest at a customary value, as of a level that really fell there, is not a habit of the sensor.
        double count = runs.Sum();
        bool habitual = customary.Contains(value)
            ? runs.Count > 1 || Math.Abs(value) > 8000 || count < 0.1 * readings.Length
            : runs.Count >= LeastRuns && 2 * resumptions > runs.Count;

        // Two codes may be neighbours, as 8190 and 8191 are. With ordinary values among them, they are a level's noise.
        near +=
            near > 0.05 * count || !customary.Contains(value)
                ? readings.Count(reading =>
                    reading != value && Math.Abs(reading - value) <= 2 * usualStep && customary.Contains(reading)
                )
                : 0;
        bool isReal = near >= count || (value == 0 && Zeros.AreSpells(runs.Median(), count / readings.Length));
        return habitual && !isReal && edges > 0 && leaps >= 0.75 * edges;
    }
}
