using System.Runtime.CompilerServices;

namespace EdgeEstimator;

internal static class Inlining
{
    /// <summary>AggressiveInlining, for which nanoFramework has no name and no use.</summary>
    public const MethodImplOptions Always = (MethodImplOptions)0x100;
}
