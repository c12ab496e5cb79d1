using System.Globalization;
using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Simulation;

/// <summary>The ways in which a simulated sensor fails, each as the share of samples that it spoils.</summary>
internal sealed record Faults
{
    public const int OutageLength = 50;
    public const int BurstLength = 20;
    public const int StuckLength = 30;
    public const int LongestEcho = 5;

    private const double UsualShare = 0.1;

    public static Faults None { get; } = new();

    public static Faults Mixed { get; } =
        new()
        {
            Loss = 0.05,
            Outages = 0.02,
            Silent = 0.04,
            Bursts = 0.02,
            Spikes = 0.03,
            Stuck = 0.02,
        };

    /// <summary>Single readings that never arrive.</summary>
    public double Loss { get; init; }

    /// <summary>Runs of readings that never arrive.</summary>
    public double Outages { get; init; }

    /// <summary>Single readings that are only noise around zero.</summary>
    public double Silent { get; init; }

    /// <summary>Runs of readings that are only noise around zero.</summary>
    public double Bursts { get; init; }

    /// <summary>Single readings anywhere in the sensor's range.</summary>
    public double Spikes { get; init; }

    /// <summary>
    /// Short runs of false readings that agree with each other, as when a sonar hears something else.
    /// </summary>
    public double Echoes { get; init; }

    /// <summary>Runs in which the last reading repeats.</summary>
    public double Stuck { get; init; }

    public static Faults WithEchoes => Mixed with { Echoes = 0.02 };

    public static Faults UsualFor(ModelDefinition definition) => Estimators.Of(definition.Settings.Kind).UsualFaults;

    public static Faults For(ModelDefinition definition, string? list) =>
        list is null ? UsualFor(definition) : Parse(list);

    /// <summary>Reads a list such as "loss=0.2,spikes=5%,stuck".</summary>
    public static Faults Parse(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries)
            .Aggregate(None, (faults, item) =>
            {
                string[] parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
                double share = parts.Length == 1 ? UsualShare : ParseShare(item, parts[1]);
                return parts[0] switch
                {
                    "none" => faults,
                    "loss" => faults with { Loss = share },
                    "outages" => faults with { Outages = share },
                    "silent" => faults with { Silent = share },
                    "bursts" => faults with { Bursts = share },
                    "spikes" => faults with { Spikes = share },
                    "echoes" => faults with { Echoes = share },
                    "stuck" => faults with { Stuck = share },
                    _ => throw new InputException(
                        $"--faults has no fault \"{parts[0]}\". Choose from loss, outages, silent, bursts, spikes, echoes, stuck and none."
                    ),
                };
            });

    /// <summary>The list that <see cref="Parse"/> would read as these faults.</summary>
    public string Describe()
    {
        (string Name, double Share)[] all =
        [
            ("loss", Loss),
            ("outages", Outages),
            ("silent", Silent),
            ("bursts", Bursts),
            ("spikes", Spikes),
            ("echoes", Echoes),
            ("stuck", Stuck),
        ];
        return string.Join(
            ',',
            all.Where(fault => fault.Share > 0)
                .Select(fault => FormattableString.Invariant($"{fault.Name}={fault.Share}"))
                .DefaultIfEmpty("none")
        );
    }

    private static double ParseShare(string item, string text)
    {
        bool parsed = double.TryParse(
            text.TrimEnd('%'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double share
        );
        share /= text.EndsWith('%') ? 100 : 1;
        return parsed && share is >= 0 and <= 1
            ? share
            : throw new InputException(
                $"--faults {item}: the share must be from 0 to 1, as in 0.2, or a percentage, as in 20%."
            );
    }
}
