using EdgeEstimator.Maths;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Sorting;

/// <summary>The span after which readings wrap, as an angle or a counter does, and where it begins.</summary>
internal sealed record Turns(double Start, double Length)
{
    /// <summary>Readings that are rounded for printing may lie this share of a turn outside it.</summary>
    private const double Slack = 1e-3;

    /// <summary>By how much a wrap of an unusual length must be likelier, as a logarithm.</summary>
    private const double Handicap = 10;

    public bool IsAngle => Length is 360 or 2 * Math.PI;

    /// <summary>Whether it is a whole angle or a binary counter, from zero or about it.</summary>
    public bool IsCustomary => (IsAngle || double.IsPow2(Length)) && (Start == 0 || Start == -0.5 * Length);

    /// <summary>
    /// The turn that would close the widest leaps of a log, of any length. It is given first as the roundest number,
    /// of units or of steps, within its doubt, and then as it was measured.
    /// </summary>
    public static Turns[] Suggested(Series series, Scale scale)
    {
        (double step, double noise) = (scale.Step, scale.Noise);
        double least = series.Readings.Min(),
            range = series.Readings.Max() - least;
        double[] steps = Roughness.Steps(series.Readings);
        double Pace(int at) => Math.IEEERemainder(steps[at], range + step) / series.Intervals[at + 1];
        double[] lengths =
        [
            .. Enumerable
                .Range(1, Math.Max(steps.Length - 2, 0))
                .Where(at => 2 * Math.Abs(steps[at]) > scale.Range)
                .Select(at => Math.Abs(steps[at] - (0.5 * (Pace(at - 1) + Pace(at + 1)) * series.Intervals[at + 1])))
                .Where(double.IsFinite),
        ];
        if (lengths is [] || range < 8 * step)
        {
            return [];
        }

        double measured = Math.Max(step * Math.Round(lengths.Median() / step), range + step),
            doubt = (8 * noise / Math.Sqrt(lengths.Length)) + step + (1e-5 * range);
        double Rounded(double unit, int digits)
        {
            double decade = Math.Pow(10, Math.Floor(Math.Log10(measured / unit)));
            return unit * decade * Math.Round(measured / unit / decade, digits);
        }

        double[] round =
        [
            360,
            2 * Math.PI,
            Math.Pow(2, Math.Round(Math.Log2(measured))),
            .. Enumerable.Range(0, 8).SelectMany(digits => (double[])[Rounded(step, digits), Rounded(1, digits)]),
        ];
        Turns Placed(double length) =>
            new[] { 0, -0.5 * length, least }
                .Select(start => new Turns(start, length))
                .First(turns =>
                    least >= turns.Start - (Slack * length) && least + range <= turns.Start + ((1 + Slack) * length)
                );
        return
        [
            .. round
                .Where(length => Math.Abs(length - measured) <= doubt && (1 + Slack) * length >= range)
                .Take(1)
                .Append(measured)
                .Distinct()
                .Select(Placed),
        ];
    }

    /// <summary>
    /// The log-likelihood of a story with this wrap, if its track goes through the seam. Some length would join any
    /// failure value to a resting target, so one that is not customary needs a glide on both sides.
    /// </summary>
    public double Weigh(double[] readings, Story[] told)
    {
        const double Moving = 20;
        int[] good = [.. Enumerable.Range(0, readings.Length).Where(row => told[row].Role <= Role.Jump)];
        double noise = Math.Sqrt(good.Select(row => told[row].Noise).Median());
        bool IsOnTrack(int row) => Math.Abs(Circle.Difference(readings[row], told[row].Position, Length)) < 3 * noise;
        bool Crosses(int from, int to) =>
            2 * Math.Abs(readings[to] - readings[from]) > Length && IsOnTrack(from) && IsOnTrack(to);
        bool IsLow(int row) => readings[row] < Start + (0.5 * Length);
        bool Moves(IEnumerable<int> side) =>
            side.Max(row => readings[row]) - side.Min(row => readings[row]) > Moving * noise;
        int Crossings(int[] stretch)
        {
            // Noise carries a slow target to and fro over a real seam. A tank that is refilled goes over only one way.
            int[] over = [.. stretch.Skip(1).Where((row, at) => Crosses(stretch[at], row))];
            bool isReal = over.Any(row => Math.Abs(told[row].Velocity) > 0.3 * noise || IsLow(row) != IsLow(over[0]));
            return IsCustomary || (isReal && stretch.GroupBy(IsLow).All(Moves)) ? over.Length : 0;
        }

        int jumps = 0,
            crossings = good.GroupBy(row => jumps += told[row].Role == Role.Jump ? 1 : 0).Sum(it => Crossings([.. it]));

        // The few values of a target that rests on the seam are fitted a little better as favourite strays.
        return crossings == 0 || noise >= 0.1 * Length
            ? double.NegativeInfinity
            : told[^1].Score + (IsCustomary ? 5 + (0.4 * crossings) : -Handicap);
    }
}
