using EdgeEstimator.Generated;

namespace EdgeEstimator.Firmware;

internal static class Program
{
    public static void Main() =>
        new Supervisor(new Esp32Board(), Settings.Sensors, () => new ModelFilter()).Run(long.MaxValue);
}
