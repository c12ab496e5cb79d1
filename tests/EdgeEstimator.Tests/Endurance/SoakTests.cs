using EdgeEstimator.Design;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Tests.Filters;
using EdgeEstimator.Tests.Support;
using Xunit.Abstractions;

namespace EdgeEstimator.Tests.Endurance;

public sealed class SoakTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("robust", "precomputed", 1_000_000_000)]
    [InlineData("robust", "online", 1_000_000)]
    [InlineData("kalman", "precomputed", 1_000_000)]
    [InlineData("scoo", "precomputed", 1_000_000)]
    public void A_long_run_stays_finite_honest_and_free_of_allocation(string kind, string gains, long fullTicks)
    {
        // Only robust claims to see through false readings.
        Faults faults = kind == "robust" ? Faults.Mixed : new Faults { Loss = 0.2, Outages = 0.05 };
        Soak soak = Soak.Run(TestModels.Ranger(kind, gains), faults, Soak.IsFull ? fullTicks : 300_000);
        output.WriteLine(
            $"{soak.Counters.Ticks} ticks; within two deviations: position {soak.Coverage(0):P2}, velocity {soak.Coverage(1):P2}, while coasting {soak.CoastingCoverage:P2}"
        );

        Assert.Equal((0, 0), (soak.TicksWithoutState, soak.TicksWithoutDeviation));
        Assert.All([soak.Coverage(0), soak.Coverage(1), soak.CoastingCoverage], share =>
            Assert.InRange(share, 0.93, 0.97)
        );
    }

    [Fact]
    public void A_long_run_of_rests_moves_steps_and_echoes_leaves_adaptive_finite_honest_and_free_of_allocation()
    {
        Design.Model hand = Family.Examples.Load("hand");
        Soak soak = Soak.Run(
            hand,
            Faults.UsualFor(hand.Definition),
            Soak.IsFull ? 1_000_000_000 : 300_000,
            estimator: Adaptive.Scene.Adaptive().CreateEstimator(),
            motion: TargetMotion.Mixed
        );
        output.WriteLine(
            $"adaptive, {soak.Counters.Ticks} ticks; within two deviations: position {soak.Coverage(0):P2}, velocity {soak.Coverage(1):P2}, while coasting {soak.CoastingCoverage:P2}"
        );

        Assert.Equal((0, 0), (soak.TicksWithoutState, soak.TicksWithoutDeviation));
        Assert.All([soak.Coverage(0), soak.Coverage(1)], share => Assert.InRange(share, 0.93, 0.98));
    }
}
