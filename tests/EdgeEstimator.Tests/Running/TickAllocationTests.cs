using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Devices;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;
using EdgeEstimator.Tests.Filters;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Running;

public sealed class TickAllocationTests
{
    [SkippableTheory]
    [InlineData(TelemetryFormat.Text)]
    [InlineData(TelemetryFormat.Arduino)]
    [InlineData(TelemetryFormat.Teleplot)]
    [InlineData(TelemetryFormat.Json)]
    public void A_whole_tick_allocates_nothing_on_either_thread_with_the_serial_write(TelemetryFormat format)
    {
        const int Ticks = 500;
        using var terminal = new PseudoTerminal();
        Model model = TestModels.Ranger();
        var random = new Random(1);
        var port = new WatchedStream(SerialPorts.Open(terminal.Path, 115200));
        var sink = new BackgroundLineSink(port, 1 << 20);
        var sensor = new SimulatedSensor(
            model.Definition,
            SimulatedPlant.ToWatch(model.Definition, random),
            Faults.Mixed,
            random
        );
        var loop = new SamplingLoop(
            sensor,
            model.CreateEstimator(),
            Publishers.Create(format, model.Info, sink),
            new SimulatedClock()
        );
        int linesPerTick = format == TelemetryFormat.Teleplot ? 4 : 1;

        // A thread's first wait allocates, so the writer is let run dry several times.
        for (int round = 0; round < 10; round++)
        {
            loop.Run(Ticks / 10);
            terminal.Read(Ticks / 10 * linesPerTick, Tool.Patience);
        }

        long before = GC.GetAllocatedBytesForCurrentThread(),
            writerBefore = port.AllocatedByWriter,
            bytesBefore = port.Bytes;
        loop.Run(Ticks);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        terminal.Read(Ticks * linesPerTick, Tool.Patience);

        Assert.Equal((0, 0, 0), (allocated, port.AllocatedByWriter - writerBefore, loop.Counters.Dropped));
        Assert.InRange(port.Bytes - bytesBefore, 30 * Ticks, long.MaxValue);
        sink.Dispose();
    }

    [Fact]
    public void No_linear_filter_allocates_in_a_step()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            Model model = RandomModels.Draw(seed);
            Estimator filter = model.CreateEstimator();
            (double[] Readings, double[] Inputs)[] samples = [.. RandomModels.Samples(model, seed, 500)];
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach ((double[] readings, double[] inputs) in samples)
            {
                filter.Update(readings, inputs);
                filter.Deviation(0);
            }

            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    /// <summary>Reads the allocation counter of the thread that writes, which no other thread can.</summary>
    private sealed class WatchedStream(Stream port) : MemoryStream
    {
        public long AllocatedByWriter { get; private set; }

        public long Bytes { get; private set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            port.Write(buffer);
            Bytes += buffer.Length;
            AllocatedByWriter = GC.GetAllocatedBytesForCurrentThread();
        }

        protected override void Dispose(bool disposing)
        {
            port.Dispose();
            base.Dispose(disposing);
        }
    }
}
