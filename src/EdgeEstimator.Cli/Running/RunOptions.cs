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

    /// <summary>Refuses options that would silently do nothing with this sensor.</summary>
    public void CheckAgainst(SensorChoice choice)
    {
        bool isHil = choice.Source == SensorSource.Hil;
        string? problem =
            !choice.IsSimulated && (Fast || Simulation.Faults is not null || Simulation.Motion is not null)
                ? $"{(Fast ? "--fast" : Simulation.Faults is null ? "--motion" : "--faults")} is for simulated sensors. Remove it, or use --sensor sim or emulated:CHIP."
            : Fast && Timing ? "--timing measures real time, which --fast does not use. Remove one of them."
            : Watch && (Port is not null || Format != TelemetryFormat.Text)
                ? "--watch draws the lines in place of sending them. Remove --port and --format, or watch the other end with `edge-estimator monitor`."
            : isHil && Port is null
                ? "--sensor hil needs the port that the host is on. Add it, as in --port /dev/serial0."
            : isHil && (Record is not null || Timing || Format != TelemetryFormat.Text)
                ? "--sensor hil only answers the host. Remove --record, --timing and --format."
            : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}
