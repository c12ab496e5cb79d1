using System.Globalization;
using System.Text.RegularExpressions;
using UnitsNet;
using UnitsNet.Units;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>Reads numbers with units, such as "20 ms" and "0.5 m/s".</summary>
internal static partial class Quantities
{
    /// <summary>UnitsNet's parser takes a third of a second to start, so the usual spellings do without it.</summary>
    private static readonly Dictionary<string, Enum> UsualUnits = new()
    {
        ["s"] = DurationUnit.Second,
        ["ms"] = DurationUnit.Millisecond,
        ["us"] = DurationUnit.Microsecond,
        ["Hz"] = FrequencyUnit.Hertz,
        ["m"] = LengthUnit.Meter,
        ["cm"] = LengthUnit.Centimeter,
        ["mm"] = LengthUnit.Millimeter,
        ["um"] = LengthUnit.Micrometer,
        ["deg"] = AngleUnit.Degree,
        ["rad"] = AngleUnit.Radian,
        ["V"] = ElectricPotentialUnit.Volt,
        ["mV"] = ElectricPotentialUnit.Millivolt,
        ["uV"] = ElectricPotentialUnit.Microvolt,
    };

    /// <summary>Splits "3 mm" into 3 and "mm".</summary>
    public static (double Value, string Unit)? Split(string text)
    {
        Match match = NumberAndUnit().Match(text.Trim());
        return
            match.Success
            && double.TryParse(match.Groups[1].Value, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? (value, match.Groups[2].Value)
            : null;
    }

    /// <summary>
    /// How many of one unit make another, for lengths, angles and voltages; null if they do not convert.
    /// </summary>
    public static double? Factor(string from, string to) =>
        from == to ? 1
        : Unit<LengthUnit>(from) is { } length && Unit<LengthUnit>(to) is { } toLength
            ? Length.From(1, length).As(toLength)
        : Unit<AngleUnit>(from) is { } angle && Unit<AngleUnit>(to) is { } toAngle ? Angle.From(1, angle).As(toAngle)
        : Unit<ElectricPotentialUnit>(from) is { } volts && Unit<ElectricPotentialUnit>(to) is { } toVolts
            ? ElectricPotential.From(1, volts).As(toVolts)
        : null;

    /// <summary>A time in seconds, from "20 ms" or from a rate such as "50 Hz"; null if it is neither.</summary>
    public static double? ToSeconds(string text) =>
        Split(text) switch
        {
            (double value, string unit) when Unit<DurationUnit>(unit) is { } time => Duration.From(value, time).Seconds,
            (double value, string unit) when value > 0 && Unit<FrequencyUnit>(unit) is { } rate => 1
                / Frequency.From(value, rate).Hertz,
            _ => null,
        };

    public static double? Seconds(this ModelDocument document, string key, string example) =>
        document.Take(key) switch
        {
            null => null,
            string text when ToSeconds(text) is > 0 and double seconds => seconds,
            _ => throw document.Error(key, $"must be above zero and have its unit, in quotes, as in {example}."),
        };

    /// <summary>Reads a key in the sensor's unit, divided by seconds a number of times.</summary>
    public static double? Quantity(this ModelDocument document, string key, string? unit, params int[] perSecond) =>
        document.Take(key) is { } value ? document.ToQuantity(key, value, unit, perSecond) : null;

    /// <summary>A plain number is taken to be in the sensor's unit already.</summary>
    public static double ToQuantity(
        this ModelDocument document,
        string key,
        object value,
        string? unit,
        params int[] perSecond
    )
    {
        if (value is not string text)
        {
            return document.ToNumber(key, value);
        }

        if (unit is null)
        {
            throw document.Error(
                key,
                "has a unit, but the readings have none. Add unit = \"mm\", or whichever it is, under [sensor]."
            );
        }

        int[] orders = perSecond.Length == 0 ? [0] : perSecond;
        if (Split(text) is var (number, written))
        {
            Match rate = PerSecond().Match(written);
            int order = !rate.Success
                ? 0
                : rate.Groups[1].Value switch
                {
                    "" => 1,
                    "2" or "²" => 2,
                    _ => 3,
                };
            if (orders.Contains(order) && Factor(written[..^rate.Length].Trim(), unit) is { } factor)
            {
                return document.ToNumber(key, number * factor);
            }
        }

        throw document.Error(
            key,
            $"cannot be \"{text}\". Write a number and a unit that converts to {WithRate(unit, orders[0])}, as in \"3 {WithRate(unit, orders[0])}\"."
        );
    }

    /// <summary>"mm", "mm/s", "mm/s^2".</summary>
    public static string WithRate(string unit, int perSecond) =>
        perSecond switch
        {
            0 => unit,
            1 => $"{unit}/s",
            _ => $"{unit}/s^{perSecond}",
        };

    private static T? Unit<T>(string text)
        where T : struct, Enum
    {
        if (UsualUnits.TryGetValue(text, out Enum? usual))
        {
            return usual as T?;
        }

        // UnitsNet knows the micro sign and not the Greek letter that looks the same.
        return UnitsNetSetup.Default.UnitParser.TryParse(
            text.Replace('μ', 'µ'),
            CultureInfo.InvariantCulture,
            out T unit
        )
            ? unit
            : null;
    }

    [GeneratedRegex(@"^([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*([^\s0-9.,].*)$")]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex(@"/\s*s\^?([23²³]?)$")]
    private static partial Regex PerSecond();
}
