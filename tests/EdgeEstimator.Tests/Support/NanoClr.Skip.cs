namespace EdgeEstimator.Tests.Support;

// Apart from the rest, which the benchmarks share and which must not need xunit.
internal static partial class NanoClr
{
    /// <summary>Call this first in a SkippableFact that uses <see cref="Run"/>.</summary>
    public static void SkipUnlessInstalled() =>
        Skip.IfNot(
            IsInstalled,
            "Set NANOCLR and NANO_METADATA_PROCESSOR to the paths of an installed nanoCLR and metadata processor."
        );
}
