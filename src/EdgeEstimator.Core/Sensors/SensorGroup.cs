using EdgeEstimator.Sampling;

namespace EdgeEstimator.Sensors;

/// <summary>Where one channel comes from: an output of a device, times a scale, plus an offset.</summary>
internal sealed class Tap(int device, int output, double scale, double offset)
{
    public readonly int Device = device,
        Output = output;
    public readonly double Scale = scale,
        Offset = offset;
}

/// <summary>
/// Reads several devices in one tick, each once and in turn. One that fails costs only its own channels.
/// </summary>
/// <param name="devices">The devices.</param>
/// <param name="taps">One for each channel.</param>
/// <param name="outputs">The most readings that any device gives.</param>
internal sealed class SensorGroup(ISensor[] devices, Tap[] taps, int outputs) : ISensor
{
    private readonly double[] _outputs = new double[outputs];

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        MissingCause firstCause = MissingCause.None;
        bool hasReading = false;
        for (int device = 0; device < devices.Length; device++)
        {
            Linear.Matrices.Fill(_outputs, double.NaN);
            MissingCause cause = devices[device].Read(_outputs, deadlineMicroseconds);
            firstCause = firstCause == MissingCause.None ? cause : firstCause;
            for (int channel = 0; channel < taps.Length && cause == MissingCause.None; channel++)
            {
                Tap tap = taps[channel];
                if (tap.Device == device && !double.IsNaN(_outputs[tap.Output]))
                {
                    readings[channel] = (_outputs[tap.Output] * tap.Scale) + tap.Offset;
                    hasReading = true;
                }
            }
        }

        return hasReading ? MissingCause.None
            : firstCause == MissingCause.None ? MissingCause.Invalid
            : firstCause;
    }
}
