using EdgeEstimator.Maths;

namespace EdgeEstimator.Translation.Tree;

/// <summary>
/// What is not translated: three of .NET's own methods, and in floats all of <see cref="PortableMath"/>, for which C's
/// library is quicker.
/// </summary>
internal static class Intrinsics
{
    public const string IsNaN = nameof(double.IsNaN),
        ToBits = nameof(BitConverter.DoubleToInt64Bits),
        FromBits = nameof(BitConverter.Int64BitsToDouble),
        Exponent = nameof(PortableMath.Exponent);

    public static readonly string[] OfDotNet = [IsNaN, ToBits, FromBits];
}
