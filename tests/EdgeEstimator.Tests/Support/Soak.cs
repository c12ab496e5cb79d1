using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Devices;
using EdgeEstimator.Maths;
using EdgeEstimator.Sampling;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Tests.Support;

/// <summary>
/// Runs whole ticks on the simulated clock, from sensor to formatted line, and watches every one of them. The sequence
/// number wraps on the way.
/// </summary>
internal sealed class Soak : IPublisher, ILineSink
{
    private const int WarmUp = 2000;

    private readonly SimulatedPlant _plant;
    private readonly IPublisher _telemetry;
    private readonly double _turn;
    private readonly long[] _compared;
    private readonly long[] _withinTwo;
    private long _comparedCoasting;
    private long _withinTwoCoasting;
    private uint _expectedSequence = uint.MaxValue - WarmUp;
    private long _outOfSequence;

    private Soak(Model model, SimulatedPlant plant)
    {
        _plant = plant;
        _telemetry = Publishers.Create(TelemetryFormat.Text, model.Info, this);
        _turn = model.Definition.Sensor.Turn;
        _compared = new long[model.Info.StateCount];
        _withinTwo = new long[model.Info.StateCount];
    }

    /// <summary>SOAK=full asks for the long runs, which take minutes.</summary>
    public static bool IsFull { get; } = Environment.GetEnvironmentVariable("SOAK") == "full";

    public LoopCounters Counters { get; private set; } = null!;

    /// <summary>Ticks after the warm-up on which some state was not finite.</summary>
    public long TicksWithoutState { get; private set; }

    /// <summary>The same for deviations, which are NaN for a negative variance.</summary>
    public long TicksWithoutDeviation { get; private set; }

    /// <summary>The share of the first state's errors within two deviations, on ticks that fused nothing.</summary>
    public double CoastingCoverage => (double)_withinTwoCoasting / _comparedCoasting;

    /// <summary>Runs the ticks, and asserts that none allocated, went missing or broke the sequence.</summary>
    public static Soak Run(
        Model model,
        Faults faults,
        long ticks,
        int seed = 1,
        Estimator? estimator = null,
        TargetMotion motion = TargetMotion.Modelled
    )
    {
        var random = new Random(seed);
        var sensor = SimulatedSensor.Of(
            model.Definition,
            SimulatedPlant.Moving(motion, model.Definition, random),
            faults,
            random
        );
        var soak = new Soak(model, sensor.Plant);
        var loop = new SamplingLoop(sensor, estimator ?? model.CreateEstimator(), soak, new SimulatedClock())
        {
            NextSequence = soak._expectedSequence,
        };
        soak.Counters = loop.Counters;
        loop.Run(WarmUp);

        long before = GC.GetAllocatedBytesForCurrentThread();
        loop.Run(ticks);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(WarmUp + ticks, Enum.GetValues<SampleStatus>().Sum(loop.Counters.Count));
        Assert.Equal(0, soak._outOfSequence);
        return soak;
    }

    /// <summary>The share of a state's errors that lay within two of its deviations.</summary>
    public double Coverage(int state) => (double)_withinTwo[state] / _compared[state];

    public bool TryWrite(byte[] line, int length) => true;

    public bool Publish(Sample sample, Estimator estimator)
    {
        _outOfSequence += sample.Sequence == _expectedSequence++ ? 0 : 1;
        if (Counters.Ticks >= WarmUp)
        {
            Watch(sample, estimator);
        }

        return _telemetry.Publish(sample, estimator);
    }

    private void Watch(Sample sample, Estimator estimator)
    {
        bool states = true,
            deviations = true;
        for (int i = 0; i < _compared.Length; i++)
        {
            double error = estimator.State(i) - _plant.State[i],
                deviation = estimator.Deviation(i);
            states &= double.IsFinite(error);
            deviations &= double.IsFinite(deviation) && deviation >= 0;
            if (!double.IsFinite(error + deviation))
            {
                continue;
            }

            int within =
                Math.Abs(i == 0 && _turn != 0 ? Circle.Wrap(error, -_turn / 2, _turn) : error) <= 2 * deviation ? 1 : 0;
            _compared[i]++;
            _withinTwo[i] += within;
            if (i == 0 && sample.Status is SampleStatus.Missing or SampleStatus.Rejected)
            {
                _comparedCoasting++;
                _withinTwoCoasting += within;
            }
        }

        TicksWithoutState += states ? 0 : 1;
        TicksWithoutDeviation += deviations ? 0 : 1;
    }
}
