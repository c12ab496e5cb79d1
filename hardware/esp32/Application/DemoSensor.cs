using EdgeEstimator.Sampling;

namespace EdgeEstimator.Firmware;

/// <summary>
/// A target that swings between about 400 and 600 mm, seen with 3 mm of noise, a dropout in 16
/// readings and a spike in 32.
/// </summary>
internal sealed class DemoSensor : ISensor
{
    private const double Centre = 500;
    private const double RadiansPerSample = 0.03;

    private double _offset;
    private double _quarterTurnAhead = 100;
    private uint _random = 1;

    public MissingCause Read(double[] readings, long deadlineMicroseconds)
    {
        // Each update uses the other's new value, which keeps the swing from growing.
        _offset += RadiansPerSample * _quarterTurnAhead;
        _quarterTurnAhead -= RadiansPerSample * _offset;

        double luck = Uniform();
        if (luck < 2.0 / 32)
        {
            return MissingCause.NoTarget;
        }

        // The sum of three uniform draws is near enough to Gaussian, with a deviation of one half.
        readings[0] =
            luck < 3.0 / 32
                ? 4 * Centre * Uniform()
                : Centre + _offset + (6 * (Uniform() + Uniform() + Uniform() - 1.5));
        return MissingCause.None;
    }

    /// <summary>A linear congruential generator, so that every runtime gives the same readings.</summary>
    private double Uniform()
    {
        _random = (_random * 1664525) + 1013904223;
        return (int)((_random >> 8) & 0xFFFFFF) / 16777216.0;
    }
}
