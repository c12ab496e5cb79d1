using EdgeEstimator.Cli.Plotting;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>What a panel's vertical axis shows.</summary>
/// <param name="Name">The quantity.</param>
/// <param name="Unit">Its unit, without the "per second" of a rate; null if it is not known.</param>
/// <param name="IsRate">Whether it is a change in one second, which a slow log shows for a longer time.</param>
internal sealed record AxisName(string Name, string? Unit, bool IsRate = false)
{
    /// <summary>A rate whose largest value is below this is easier to read for a longer time.</summary>
    private const double LeastReadable = 0.05;

    /// <summary>The label, and what values are multiplied by to suit it.</summary>
    /// <param name="largest">The size of the largest value.</param>
    /// <param name="seconds">How much time the panel shows.</param>
    public (string Label, double Factor) For(double largest, double seconds)
    {
        if (!IsRate)
        {
            return (Unit is null ? Name : $"{Name} ({Unit})", 1);
        }

        (double Seconds, string Name)[] usable =
        [
            .. TimeAxis.Units.Where(unit => unit.Seconds == 1 || unit.Seconds <= seconds / 2),
        ];
        (double factor, string per) = usable.FirstOrDefault(
            unit => largest * unit.Seconds >= LeastReadable,
            usable[^1]
        );
        return (Unit is null ? $"{Name} (per {per})" : $"{Name} ({Unit}/{per})", factor);
    }
}
