using EdgeEstimator.Devices;

namespace EdgeEstimator.Cli.Running;

internal enum SensorSource
{
    Simulated,
    Emulated,
    Wired,
    Serial,
    Hil,
}

/// <summary>What --sensor asks for.</summary>
internal sealed record SensorChoice(SensorSource Source, string Port = "")
{
    public static string Choices { get; } =
        $"sim, {string.Join(", ", SensorDevice.All)}, emulated:CHIP, serial:PORT or hil";

    /// <summary>
    /// The chips, in the order of the channels. A channel beyond them reads the one that its section
    /// names, or else the last.
    /// </summary>
    public IReadOnlyList<SensorDevice> Devices { get; private init; } = [];

    public bool IsSimulated => Source is SensorSource.Simulated or SensorSource.Emulated;

    /// <summary>The example to use when no model is given.</summary>
    public string ReadyModel => Devices is [SensorDevice first, ..] ? first.Name : CommandBuilding.UsualModel;

    public static SensorChoice Parse(string text) =>
        text.Split(':', 2) switch
        {
            ["sim"] => new(SensorSource.Simulated),
            ["hil"] => new(SensorSource.Hil),
            ["serial", { Length: > 0 } port] => new(SensorSource.Serial, port),
            ["emulated", string names] when ParseDevices(names) is { } devices => new(SensorSource.Emulated)
            {
                Devices = devices,
            },
            [string names] when ParseDevices(names) is { } devices => new(SensorSource.Wired) { Devices = devices },
            _ => throw new InputException(
                $"--sensor cannot be \"{text}\". Choose from {Choices}, as in emulated:vl53l0x or serial:/dev/ttyUSB0. Put commas between several chips."
            ),
        };

    private static SensorDevice[]? ParseDevices(string names) =>
        names.Split(',', StringSplitOptions.TrimEntries).Select(SensorDevice.Find).ToArray() is var found
        && !found.Contains(null)
            ? [.. found.OfType<SensorDevice>()]
            : null;
}
