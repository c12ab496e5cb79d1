using EdgeEstimator.Maths;

namespace EdgeEstimator.Hil;

/// <summary>How closely an estimator in floats is expected to follow the same one in doubles.</summary>
internal static class FloatTolerance
{
    /// <summary>The binary digits of a float, by which a board says that it computes in them.</summary>
    public const int Digits = 24;

    /// <summary>A state may be off by this share of its deviation, and the deviation by as much.</summary>
    public const double OfDeviation = 0.1;

    /// <summary>Either may also be off by this share of the state's size, which is some steps of a float.</summary>
    public const double OfSize = 1e-6;

    /// <summary>A state that has no deviation may be off by this share.</summary>
    public const double OfSizeAlone = 1e-2;

    /// <summary>A reading on the edge of a gate may go either way, so this share of samples may differ by more.</summary>
    public const double OfSamples = 0.02;

    /// <summary>Whether a state or its deviation, as floats give it, is near enough to what doubles give.</summary>
    public static bool Admits(double inFloats, double inDoubles, double state, double deviation) =>
        double.IsNaN(inDoubles)
            ? double.IsNaN(inFloats)
            : PortableMath.Abs(inFloats - inDoubles)
                <= (
                    double.IsNaN(deviation)
                        ? OfSizeAlone * PortableMath.Abs(state)
                        : (OfDeviation * deviation) + (OfSize * PortableMath.Abs(state))
                );
}
