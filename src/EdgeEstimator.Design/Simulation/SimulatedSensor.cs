using EdgeEstimator.Design.Models;
using EdgeEstimator.Maths;
using EdgeEstimator.Sampling;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Simulation;

/// <summary>Reads a simulated plant through injected faults. The same seed gives the same readings.</summary>
internal class SimulatedSensor : ISensor
{
    /// <summary>With no range in the model, spikes land within this many deviations of the signal.</summary>
    private const double SpikeReach = 300;

    private readonly Sensor _sensor;
    private readonly Faults _faults;
    private readonly Random _random;
    private readonly long _period;
    private readonly double[] _last;
    private readonly (double Kept, double Fresh)[] _drifts;
    private readonly double[] _drifted;
    private long _lastDeadline;
    private bool _started;
    private bool _hasBeenRead;
    private int _outageLeft;
    private int _burstLeft;
    private int _stuckLeft;
    private int _echoLeft;
    private double _echo;

    public SimulatedSensor(ModelDefinition definition, SimulatedPlant plant, Faults faults, Random random)
    {
        _sensor = definition.Sensor;
        _faults = faults;
        _random = random;
        _period = definition.Describe().PeriodMicroseconds;
        _last = new double[_sensor.ChannelCount];
        _drifts =
        [
            .. from drift in _sensor.Drifts
            let kept = Math.Exp(-definition.Period / drift.Seconds)
            select (kept, drift.Deviation * Math.Sqrt(1 - (kept * kept))),
        ];
        _drifted = [.. _sensor.Drifts.Select(drift => Normal.Sample(random, 0, drift.Deviation))];
        Plant = plant;
        Signal = new double[_sensor.ChannelCount];
        Inputs = new double[definition.Plant.InputCount];
    }

    public SimulatedPlant Plant { get; }

    /// <summary>What a perfect sensor would have read in the last sample.</summary>
    public double[] Signal { get; }

    /// <summary>The known inputs that act until the next sample.</summary>
    public double[] Inputs { get; }

    /// <summary>Whether any fault touched the last sample.</summary>
    public bool WasFaulty { get; private set; }

    /// <summary>Whether the last sample fell in a run of lost ones.</summary>
    public bool IsInOutage => _outageLeft > 0;

    /// <summary>The sensor, or the several sensors, of any model.</summary>
    public static SimulatedSensor Of(ModelDefinition definition, SimulatedPlant plant, Faults faults, Random random) =>
        plant is FusedPlant fused
            ? new SimulatedFeeds(definition, fused, faults, random)
            : new SimulatedSensor(definition, plant, faults, random);

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        // The plant keeps moving through ticks that the loop missed.
        for (long time = _lastDeadline + _period; _hasBeenRead && time < deadlineMicroseconds; time += _period)
        {
            Plant.Advance(Inputs);
        }

        _lastDeadline = deadlineMicroseconds;
        _hasBeenRead = true;
        return Next(readings);
    }

    /// <summary>Takes the next sample, one period after the last.</summary>
    public virtual MissingCause Next(double[] readings)
    {
        bool first = !_started;
        if (!first)
        {
            Plant.Advance(Inputs);
        }

        _started = true;
        Plant.Measure(Signal);
        bool lost = IsInRun(ref _outageLeft, _faults.Outages, Faults.OutageLength) | Happens(_faults.Loss);
        bool silent = IsInRun(ref _burstLeft, _faults.Bursts, Faults.BurstLength) | Happens(_faults.Silent);
        bool stuck = IsInRun(ref _stuckLeft, _faults.Stuck, Faults.StuckLength) && !first;
        ListenForEcho();
        WasFaulty = lost || silent || stuck || _echoLeft > 0;
        if (!stuck)
        {
            TakeReading(silent);
        }

        Wrap(Signal);
        if (lost)
        {
            Array.Fill(readings, double.NaN);
            return MissingCause.Timeout;
        }

        _last.CopyTo(readings, 0);
        return MissingCause.None;
    }

    private void TakeReading(bool silent)
    {
        bool failed = false;
        for (int channel = 0; channel < _last.Length; channel++)
        {
            failed = channel < _sensor.Success.Count ? Happens(1 - _sensor.Success[channel]) : failed;
            _last[channel] =
                silent || failed ? 0
                : channel == 0 && _echoLeft > 0 ? _echo
                : Signal[channel];
            if (Happens(_faults.Spikes))
            {
                _last[channel] = Stray(channel);
                WasFaulty = true;
            }

            WasFaulty |= failed;
        }

        for (int i = 0; i < _drifts.Length; i++)
        {
            _drifted[i] = Normal.Sample(_random, _drifts[i].Kept * _drifted[i], _drifts[i].Fresh);
            _last[0] += silent ? 0 : _drifted[i];
        }

        Plant.AddSensorNoise(_last);
        Wrap(_last);
    }

    private void ListenForEcho()
    {
        const double MeanLength = (Faults.LongestEcho + 1) / 2.0;
        if (_echoLeft > 0)
        {
            // A true reading parts two runs, so that they cannot add up to a jump.
            _echoLeft--;
        }
        else if (Happens(_faults.Echoes / (MeanLength * (1 - _faults.Echoes))))
        {
            (_echoLeft, _echo) = (_random.Next(1, Faults.LongestEcho + 1), Stray(0));
        }
    }

    /// <summary>A false reading, anywhere in the sensor's range.</summary>
    private double Stray(int channel)
    {
        double reach = SpikeReach * (_sensor.R[channel, channel] > 0 ? Math.Sqrt(_sensor.R[channel, channel]) : 1);
        (double least, double most) = _sensor.Range ?? (double.NegativeInfinity, double.PositiveInfinity);
        least = double.IsFinite(least) ? least : Signal[channel] - reach;
        most = double.IsFinite(most) ? most : Signal[channel] + reach;
        return least + (_random.NextDouble() * (most - least));
    }

    private void Wrap(double[] values)
    {
        if (_sensor.Turn != 0)
        {
            values[0] = Circle.Wrap(values[0], _sensor.TurnStart, _sensor.Turn);
        }
    }

    private bool Happens(double chance) => chance > 0 && _random.NextDouble() < chance;

    /// <summary>Runs start just often enough to cover the wanted share of samples.</summary>
    private bool IsInRun(ref int left, double share, int length)
    {
        left =
            left > 1 ? left - 1
            : Happens(share / (share + (length * (1 - share)))) ? length
            : 0;
        return left > 0;
    }
}
