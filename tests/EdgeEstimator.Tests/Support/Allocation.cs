using System.Diagnostics;

namespace EdgeEstimator.Tests.Support;

internal static class Allocation
{
    /// <summary>
    /// Fails unless a hundred runs in a row come to allocate nothing. .NET's searches of a span box their arguments
    /// until the runtime has optimised them, which it does in the background.
    /// </summary>
    public static void AssertNoneOnceWarm(Action work)
    {
        var waited = Stopwatch.StartNew();
        int clean = 0;
        while (clean < 100)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            work();
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            clean = bytes == 0 ? clean + 1 : 0;
            Thread.Sleep(bytes == 0 ? 0 : 5);
            Assert.True(waited.Elapsed < Tool.Patience, $"It still allocates {bytes} bytes.");
        }
    }
}
