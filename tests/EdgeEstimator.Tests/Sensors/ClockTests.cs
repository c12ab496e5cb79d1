using EdgeEstimator.Devices;
using EdgeEstimator.Logs;
using Mono.Cecil;

namespace EdgeEstimator.Tests.Sensors;

public sealed class ClockTests
{
    /// <summary>
    /// The clocks of both boards have 64 bits, so a narrower one is met only in what other boards print.
    /// </summary>
    [Fact]
    public void A_32_bit_microsecond_counter_that_wraps_gives_the_true_interval()
    {
        using var log = new LogReader(
            new MemoryStream([.. "micros,x\n4294962000,1\n4294964000,2\n4294966000,3\n704,4\n"u8]),
            "log",
            new LogOptions()
        );
        Assert.Equal(
            [0, 2000, 2000, 2000],
            Enumerable.Range(0, 9).TakeWhile(_ => log.Read()).Select(_ => Math.Round(log.Interval * 1e6))
        );
    }

    [Fact]
    public void Setting_the_wall_clock_has_no_effect_because_the_loop_and_the_drivers_never_ask_it()
    {
        foreach (Type type in new[] { typeof(Estimator), typeof(MonotonicClock) })
        {
            using var module = ModuleDefinition.ReadModule(type.Assembly.Location);
            Assert.DoesNotContain(module.GetTypeReferences(), used =>
                used.Name is "DateTime" or "DateTimeOffset" or "TimeProvider"
            );
        }
    }
}
