using EdgeEstimator.Design.ModelFiles;
using EdgeEstimator.Design.Models;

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
    private static readonly Dictionary<string, SensorDevice> Named = Enum.GetValues<SensorDevice>().ToDictionary(device => device.Word());

    public static string Choices { get; } = $"sim, {string.Join(", ", Named.Keys)}, emulated:CHIP, serial:PORT or hil";

    /// <summary>The chips, in the order of the channels. A channel beyond them reads the one that its section names, or else the last.</summary>
    public IReadOnlyList<SensorDevice> Devices { get; private init; } = [];

    public bool IsSimulated => Source is SensorSource.Simulated or SensorSource.Emulated;

    /// <summary>The example to use when no model is given.</summary>
    public string ReadyModel => Devices is [SensorDevice first, ..] ? first.Word() : ExampleModels.Demo;

    /// <summary>The device that a model names, or else the simulated sensor.</summary>
    public static SensorChoice Of(Wiring wiring) => wiring.Device is { } device ? new(SensorSource.Wired) { Devices = [device] } : new(SensorSource.Simulated);

    public static SensorChoice Parse(string text) => text.Split(':', 2) switch
    {
        ["sim"] => new(SensorSource.Simulated),
        ["hil"] => new(SensorSource.Hil),
        ["serial", { Length: > 0 } port] => new(SensorSource.Serial, port),
        ["emulated", string names] when ParseDevices(names) is { } devices => new(SensorSource.Emulated) { Devices = devices },
        [string names] when ParseDevices(names) is { } devices => new(SensorSource.Wired) { Devices = devices },
        _ => throw new InputException($"--sensor cannot be \"{text}\". Choose from {Choices}, as in emulated:vl53l0x or serial:/dev/ttyUSB0. Put commas between several chips."),
    };

    private static SensorDevice[]? ParseDevices(string names) =>
        names.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) is var words && words.All(Named.ContainsKey) ? [.. words.Select(word => Named[word])] : null;
}
