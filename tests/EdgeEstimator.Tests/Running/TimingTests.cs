using EdgeEstimator.Design;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Devices;
using EdgeEstimator.Sampling;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Running;

public sealed class TimingTests
{
    [Fact]
    public void At_a_kilohertz_no_thread_allocates_after_start_up()
    {
        using var scratch = new Scratch();
        ToolResult result = Tool.Run(
            "run",
            "--model",
            "kilohertz",
            "--samples",
            "3000",
            "--timing",
            "--record",
            scratch.PathOf("log.csv")
        );
        Assert.Matches(
            @"median \d+ us, 99th percentile \d+ us, worst \d+ us. In that time: 0 garbage collections, 0 bytes allocated",
            result.Error
        );
    }

    [Fact]
    public void Ticks_that_were_overrun_count_as_late_by_all_the_time_they_waited()
    {
        var stalling = new Stalling();
        var probe = new TimingProbe(1000, stalling);
        new SamplingLoop(
            stalling,
            Model.Parse(ExampleModels.Find("kilohertz")!).CreateEstimator(),
            probe,
            stalling.Clock
        ).Run(1101);
        Assert.StartsWith(
            "Lateness of the 100 ticks after the first second: median 0 us, 99th percentile 2500 us, worst 3500 us.",
            probe.Report(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Percentiles_are_within_a_fifth_of_a_percent_at_any_size()
    {
        var random = new Random(1);
        long[] values = [.. Enumerable.Range(0, 1000).Select(_ => random.NextInt64() >> random.Next(63)).Order()];
        var delays = new Delays();
        Array.ForEach(values, delays.Add);
        Assert.All([125, 250, 500, 750, 1000], rank =>
            Assert.InRange(
                delays.Percentile(rank / 1000.0),
                values[rank - 1] - (values[rank - 1] / 500),
                values[rank - 1]
            )
        );
        Assert.Equal(values[^1], delays.Worst);
    }

    /// <summary>Holds the loop for four and a half periods, once.</summary>
    private sealed class Stalling : ISensor, IPublisher
    {
        public SimulatedClock Clock { get; } = new();

        public MissingCause Read(double[] readings, long deadlineMicroseconds)
        {
            Clock.Microseconds += Clock.Microseconds == 1_050_000 ? 4500 : 0;
            return MissingCause.NotReady;
        }

        public bool Publish(Sample sample, Estimator estimator) => true;
    }
}
