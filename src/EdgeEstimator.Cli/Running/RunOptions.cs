using EdgeEstimator.Design;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Cli.Running;

internal sealed record RunOptions(
    string? Model,
    string? Sensor,
    string? Port,
    int Baud,
    TelemetryFormat Format,
    long Samples,
    string? Record,
    SimulationOptions Simulation,
    bool Fast,
    bool Timing
)
{
    public bool Watch { get; init; }

    public IReadOnlyList<string> Values { get; init; } = [];

    public int Every { get; init; } = 1;

    /// <summary>Refuses options that would silently do nothing with this sensor.</summary>
    public void CheckAgainst(SensorChoice choice)
    {
        bool isHil = choice.Source == SensorSource.Hil;
        Refuse(Fast && !choice.IsSimulated, OnlySimulated("--fast"));
        Refuse(Simulation.Faults is not null && !choice.IsSimulated, OnlySimulated("--faults"));
        Refuse(Simulation.Motion is not null && !choice.IsSimulated, OnlySimulated("--motion"));
        Refuse(
            Values.Count > 0 && choice.Source != SensorSource.Serial,
            "--value picks from the lines of --sensor serial:PORT. Remove it."
        );
        Refuse(Fast && Timing, "--timing measures real time, which --fast does not use. Remove one of them.");
        Refuse(
            Watch && (Port is not null || Format != TelemetryFormat.Text),
            "--watch draws the lines in place of sending them. Remove --port and --format, or watch the other end with `edge-estimator monitor`."
        );
        Refuse(
            isHil && Port is null,
            "--sensor hil needs the port that the host is on. Add it, as in --port /dev/serial0."
        );
        Refuse(
            isHil && (Record is not null || Timing || Format != TelemetryFormat.Text || Every != 1),
            "--sensor hil only answers the host. Remove --record, --timing, --every and --format."
        );
    }

    private static string OnlySimulated(string option) =>
        $"{option} is for simulated sensors. Remove it, or use --sensor sim or emulated:CHIP.";

    private static void Refuse(bool isWrong, string problem)
    {
        if (isWrong)
        {
            throw new InputException(problem);
        }
    }
}
