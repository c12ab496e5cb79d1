using EdgeEstimator.Design;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Nano;

public sealed class NanoAllocationTests
{
    [Fact]
    public void Nothing_reachable_from_a_tick_allocates_on_nanoFramework()
    {
        byte[] generated = NanoClr.Compile(
            Enumerable
                .Range(1, 12)
                .Select(seed => SourceFile.Emit(RandomModels.Draw(seed), $"Filter{seed}"))
                .Concat(GeneralFilterSource.Files)
        );
        using var inspector = new AllocationInspector(generated);

        Assert.Empty(inspector.FindAllocations("SamplingLoop.Run", "Estimator.Update", "Estimator.Reset"));
        Assert.All(
            [
                "LinearFilter::FuseOnline",
                "JumpWatch::Confirms",
                "Rival::DrawsAway",
                "LineBuilder::AppendExtreme",
                "PlotterPublisher::AppendSeries",
                "Filter12::PredictCovariance",
                "PortableMath::Sqrt",
            ],
            name => Assert.Contains(inspector.Reached, method => method.Contains(name, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("Sink = \"text\";", "ldstr")]
    [InlineData("Sink = new double[1];", "newarr")]
    [InlineData("Sink = reading;", "box")]
    [InlineData("Pair pair; pair.A = reading; Use(ref pair);", "struct Pair")]
    [InlineData("Sink = reading.ToString();", "ToString")]
    public void The_inspection_sees_an_allocation_behind_a_virtual_call(string statement, string finding)
    {
        using var inspector = new AllocationInspector(
            NanoClr.Compile([
                $$"""
                public struct Pair { public double A; }
                public class Leaky : EdgeEstimator.Sampling.ISensor
                {
                    public object? Sink;
                    public EdgeEstimator.MissingCause Read(double[] readings, long deadline) { Step(readings[0]); return 0; }
                    private void Step(double reading) { {{statement}} }
                    private void Use(ref Pair pair) { }
                }
                """,
            ])
        );
        Assert.Contains(inspector.FindAllocations("SamplingLoop.Run"), text =>
            text.Contains("Leaky", StringComparison.Ordinal) && text.Contains(finding, StringComparison.Ordinal)
        );
    }
}
