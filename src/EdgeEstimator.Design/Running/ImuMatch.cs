using System.Text.RegularExpressions;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Design.Running;

/// <summary>Whether a log and the model of an IMU go together, and what the log's header says of its units.</summary>
internal static partial class ImuMatch
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>The units of the accelerometer and of the gyro; null where the header gives none.</summary>
    /// <exception cref="InputException">One sensor has several units, or the gyro comes first.</exception>
    public static (string? Accelerometer, string? Gyro) UnitsOf(LogReader log)
    {
        if (log.Options.Gyro is [] && log.Columns.Take(3).All(column => GyroName().IsMatch(column.Title)))
        {
            throw new InputException(
                $"The first three columns of {log.Source} seem to be a gyro's. Name them with --gyro, and the other three with --accelerometer."
            );
        }

        string? Common(int first, Func<string, string?> unitIn)
        {
            LogColumn[] columns = [.. log.Columns.Skip(first).Take(3)];
            string[] units =
            [
                .. columns.Select(column => unitIn($"{column.Title} {column.Unit} ")).OfType<string>().Distinct(),
            ];
            return units.Length <= 1
                ? units.FirstOrDefault()
                : throw new InputException(
                    $"{string.Join(", ", columns.Select(column => column.Title))} of {log.Source} are in {string.Join(" and ", units)}. Give three columns in one unit."
                );
        }

        return (Common(0, AccelerometerUnitIn), Common(3, GyroUnitIn));
    }

    /// <summary>The model with the header's units, where it states none of its own.</summary>
    public static ModelDefinition Complete(ModelDefinition definition, Imu imu, LogReader log)
    {
        (double? gravity, double? scale) = ScalesOf(log);
        return definition with
        {
            Imu = imu with { Gravity = imu.Gravity ?? gravity, GyroScale = imu.GyroScale ?? scale },
        };
    }

    public static IEnumerable<string> Warnings(Imu imu, LogReader log)
    {
        (double? gravity, double? scale) = ScalesOf(log);
        static bool Differ(double? one, double? other) => one / other is < 0.9 or > 1.1;
        if (Differ(gravity, imu.Gravity) || Differ(scale, imu.GyroScale))
        {
            yield return "warning: the log's header gives other units than the model, and the model's are used. Check unit and counts under [accelerometer] and [gyro].";
        }
    }

    private static string? AccelerometerUnitIn(string name) =>
        Metric().IsMatch(name) ? "m/s^2"
        : InG().Match(name) is { Success: true } g ? g.Value.ToLowerInvariant()
        : null;

    private static string? GyroUnitIn(string name) =>
        Radians().IsMatch(name) ? "rad/s"
        : Degrees().Match(name) is { Success: true } deg ? deg.Groups[1].Value.ToLowerInvariant() + "deg/s"
        : null;

    private static (double? Gravity, double? GyroScale) ScalesOf(LogReader log)
    {
        (string? accelerometer, string? gyro) = UnitsOf(log);
        return (
            accelerometer is null ? null : Imu.AccelerometerUnits[accelerometer],
            gyro is null ? null : Imu.GyroUnits[gyro]
        );
    }

    [GeneratedRegex(@"gyr|^\W*[gw][ _.]?[xyz]\b", AnyCase)]
    private static partial Regex GyroName();

    [GeneratedRegex(@"(?<![a-z])(m[ _/]*s(\^?-?2|²|/s|s)|mps2)(?![a-z])", AnyCase)]
    private static partial Regex Metric();

    [GeneratedRegex(@"(?<=[ _(\[])m?g(?=[)\]"" ])", AnyCase)]
    private static partial Regex InG();

    [GeneratedRegex(@"(?<![a-z])rad", AnyCase)]
    private static partial Regex Radians();

    [GeneratedRegex(@"(?<![a-z])(m?)(?:deg|dps|°|º)", AnyCase)]
    private static partial Regex Degrees();
}
