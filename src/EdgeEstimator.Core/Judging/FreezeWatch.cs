using EdgeEstimator.Maths;

namespace EdgeEstimator.Judging;

/// <summary>
/// Notices a noisy sensor that freezes on one value. It learns how often this sensor repeats itself when healthy,
/// so a resting encoder and a slow sensor that is read too often raise no alarm.
/// </summary>
internal sealed class FreezeWatch
{
    private const int ChangesToLearn = 16;
    private const int Memory = 1024;

    /// <summary>A run is a freeze when a healthy sensor would give it less often than this.</summary>
    private const double FreezeChance = 1e-7;

    /// <summary>
    /// The same, for a sensor that froze within the last <see cref="AlertLength"/> readings, or has lately repeated
    /// itself once at most.
    /// </summary>
    private const double SuspectChance = 5e-3;
    private const int AlertLength = 500;

    /// <summary>Stands for repeats not seen yet, so that their chance is never taken for zero.</summary>
    private const double UnseenRepeats = 0.25;

    private readonly bool _enabled;

    private double _noise;
    private double _resolution;
    private double _roughness;
    private double _runChance;
    private int _learned;
    private int _changes;
    private int _repeats;
    private int _run;
    private int _alert;

    public FreezeWatch(double noiseVariance, bool enabled)
    {
        _enabled = enabled;
        SetNoise(noiseVariance);
        Reset();
    }

    public bool IsLearning => _learned < ChangesToLearn;

    public bool RepeatsAreRare => IsNoisy && _repeats < _changes;

    /// <summary>Readings jitter by several steps, and about as much as the model says.</summary>
    private bool IsNoisy => _enabled && !IsLearning && 2 * _resolution < _roughness && 0.5 * _noise < _roughness;

    public void SetNoise(double variance) => _noise = PortableMath.Sqrt(variance);

    public void Reset()
    {
        _resolution = ReadingScreen.Limit;
        _roughness = 0;
        _runChance = 1;
        _learned = _changes = _repeats = _run = _alert = 0;
    }

    /// <summary>Notes readings that each differed from the one before.</summary>
    public void CountChanges(int count)
    {
        if (_run > 0)
        {
            // A freeze says nothing about the healthy sensor, and one that went unnoticed must not count for much.
            _repeats +=
                _runChance < FreezeChance ? 0
                : _run <= _repeats ? _run
                : _repeats + 1;
            _run = 0;
            _runChance = 1;
        }

        _alert = _alert < count ? 0 : _alert - count;
        _changes += count;
        if (_changes + _repeats > Memory && _changes > ChangesToLearn)
        {
            _changes >>= 1;
            _repeats >>= 1;
        }
    }

    /// <summary>Notes a new value, and learns from it if it fits the track.</summary>
    public void NoteChange(double step, double previousStep, bool fits)
    {
        CountChanges(1);
        if (!fits)
        {
            return;
        }

        double size = step < 0 ? -step : step;
        double bend = step < previousStep ? previousStep - step : step - previousStep;

        // Finer changes say nothing about resolution: a coarse sensor makes them too when its values
        // are printed rounded.
        _resolution = 0.25 * _noise < size && size < _resolution ? size : _resolution;
        _resolution = 0.25 * _noise < bend && bend < _resolution ? bend : _resolution;

        // Clipped, so that spikes and manoeuvres do not pass for noise.
        _roughness += ((bend < 6 * _noise ? bend : 6 * _noise) - _roughness) * (1.0 / ChangesToLearn);
        if (IsLearning)
        {
            _learned++;
        }
    }

    /// <summary>Notes the same value again, and says whether the sensor is frozen.</summary>
    public bool NoteRepeat()
    {
        if (_runChance < FreezeChance)
        {
            _alert = AlertLength;
            return true;
        }

        if (_run < Memory * Memory)
        {
            _run++;
        }

        if (!IsNoisy)
        {
            return false;
        }

        _runChance *= (_repeats + UnseenRepeats) / (_repeats + _changes);
        return _runChance < (_alert > 0 || _repeats <= 1 ? SuspectChance : FreezeChance);
    }
}
