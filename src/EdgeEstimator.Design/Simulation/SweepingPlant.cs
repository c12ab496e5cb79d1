using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Simulation;

/// <summary>A target that sweeps smoothly inside the sensor's range, about as briskly as its preset allows.</summary>
internal sealed class SweepingPlant : SimulatedPlant
{
    /// <summary>
    /// A second, slower wave at this share of the first one's frequency keeps the path from repeating.
    /// </summary>
    private const double SlowWave = 0.37;

    private readonly GaussianNoise _sensorNoise;
    private readonly double _period;
    private readonly double _centre;
    private readonly double _amplitude;
    private readonly double _omega;
    private long _step;

    public SweepingPlant(ModelDefinition definition, Random random)
        : base(definition.Plant.StateCount)
    {
        Sensor sensor = definition.Sensor;
        int order = State.Length;
        _sensorNoise = new GaussianNoise(sensor.R, random);
        _period = definition.Period;
        _centre = Centre(sensor);
        _amplitude =
            sensor.Turn != 0
                ? sensor.Turn
                : Math.Min(
                    40 * Noise(sensor),
                    sensor.Range is var (least, most) ? (most - least) / 5 : double.MaxValue
                );

        // The highest rate's own rate is set to half of what the plant's noise gives over the filter's memory.
        double density = definition.Plant.Rates!.Q[order - 1, order - 1];
        double memory = Math.Max(_period, Math.Pow(Noise(sensor) * Noise(sensor) * _period / density, 0.5 / order));
        _omega = Math.Min(Math.Pow(0.5 * Math.Sqrt(density / memory) / _amplitude, 1.0 / order), 0.1 / _period);
        Place();
    }

    public static bool Suits(ModelDefinition definition) =>
        definition.Plant is { X0: null, Kind: < PlantKind.Oscillator };

    /// <summary>The middle of the sensor's range, or else a place well clear of its one end, or of zero.</summary>
    public static double Centre(Sensor sensor) =>
        sensor.Range switch
        {
            (double least, double most) when double.IsFinite(most - least) => (least + most) / 2,
            (double least, _) when double.IsFinite(least) => least + (200 * Noise(sensor)),
            (_, double most) when double.IsFinite(most) => most - (200 * Noise(sensor)),
            _ => 200 * Noise(sensor),
        };

    public static double Noise(Sensor sensor) => sensor.R[0, 0] > 0 ? Math.Sqrt(sensor.R[0, 0]) : 1;

    public override void Advance(double[] inputs)
    {
        _step++;
        Place();
    }

    public override void Measure(double[] signal) => signal[0] = State[0];

    public override void AddSensorNoise(double[] readings) => _sensorNoise.AddTo(readings);

    private void Place()
    {
        double phase = _omega * _period * _step;
        for (int rate = 0; rate < State.Length; rate++)
        {
            double quarterTurns = rate * Math.PI / 2;
            State[rate] =
                _amplitude
                * Math.Pow(_omega, rate)
                * (
                    Math.Sin(phase + quarterTurns)
                    + (Math.Pow(SlowWave, rate) * Math.Sin((SlowWave * phase) + quarterTurns))
                );
        }

        State[0] += _centre;
    }
}
