using EdgeEstimator.Sampling;

namespace EdgeEstimator.Sensors;

/// <summary>A sensor that must be set up, at first and again after it has been away.</summary>
public interface IChip : ISensor
{
    /// <summary>Finds the chip and sets it up. Unlike a read it may take long, allocate and throw.</summary>
    /// <returns>False if the chip does not answer as it should.</returns>
    bool TryStart();
}
