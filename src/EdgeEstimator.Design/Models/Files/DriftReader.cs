namespace EdgeEstimator.Design.Models.Files;

/// <summary>Reads the keys that say how a single sensor's error wanders.</summary>
internal static class DriftReader
{
    public static Sensor AddTo(Sensor sensor, ModelDocument document, bool hasBursts)
    {
        double Size(string key) => document.SizeOf(key, document.Quantity(key, sensor.Unit));
        Drift? Read(string key, double burst)
        {
            double deviation = Size(key),
                seconds = document.SizeOf(key + "_time", document.Seconds(key + "_time", "\"2 s\""));
            if (deviation + burst + seconds == 0)
            {
                return null;
            }

            string? lacking =
                sensor.LearnsNoise ? "sensor.noise"
                : deviation + burst == 0 ? key
                : seconds == 0 ? key + "_time"
                : null;
            return lacking is null
                ? new Drift(deviation, seconds) { Burst = burst }
                : throw document.Error(
                    lacking,
                    $"is missing. A drifting sensor needs sensor.noise, {key} and {key}_time, as in 3, 5 and \"2 s\"."
                );
        }

        return sensor with
        {
            Drift = Read("sensor.drift", hasBursts ? Size("sensor.burst_drift") : 0),
            SlowDrift = Read("sensor.slow_drift", 0),
        };
    }
}
