using EdgeEstimator.Cauchy;
using EdgeEstimator.Design;

namespace EdgeEstimator.Tests.Family;

/// <summary>
/// What the Cauchy estimator does with noise that piles up unseen, and when its arithmetic gives out.
/// </summary>
public sealed class CauchyOutageTests
{
    private static readonly double[] AsTheyAre = [1, 0, 0, 1];

    [Theory]
    [InlineData(new[] { 1.0, 2, 5, -1, 2, 4 }, new[] { 3.0, 6, 5, -1 })]
    [InlineData(new[] { 1.0, 2, 5, -1, -2, -4 }, new[] { 3.0, 6, 5, -1 })]
    [InlineData(new[] { 1.0, 2, -3, -6, 5, -1 }, new[] { 4.0, 8, 5, -1 })]
    [InlineData(new[] { 5.0, -1, 1, 2, 2, 4.5 }, new[] { 5.0, -1, 3, 6.5 })]
    [InlineData(new[] { 5.0, -1, 1, -2, 1, -3 }, new[] { 5.0, -1, 2, -5 })]
    [InlineData(new[] { 1.0, 0.1, 1, 50, -9, 1 }, new[] { 10.0, -0.9, 1, 50 })]
    [InlineData(new[] { 0.1, 3, 40, 1, 0.2, -3 }, new[] { -0.1, 6, 40, 1 })]
    public void With_no_room_left_the_two_noises_that_span_the_least_area_add_up(double[] added, double[] expected)
    {
        var noise = new UnseenNoise(2);
        foreach (double[] direction in added.Chunk(2))
        {
            noise.Add(direction[0], direction[1]);
        }

        var seen = new double[4];
        Assert.Equal(2, noise.TakeSeen(AsTheyAre, seen));
        Examples.AssertClose(expected, seen, 1e-12);
    }

    [Fact]
    public void Noise_that_a_reading_cannot_see_waits_until_the_plant_has_turned_it()
    {
        var noise = new UnseenNoise(4);
        var seen = new double[8];
        noise.Add(0, 3);
        noise.Add(2, 0);
        Assert.Equal((1, false, true), (noise.TakeSeen(AsTheyAre, seen), noise.Touches(0), noise.Touches(1)));
        noise.Transform([1, 0.5, 0, 2]);
        Assert.Equal((1, 1.5, 6.0, false), (noise.TakeSeen(AsTheyAre, seen), seen[0], seen[1], noise.Touches(1)));
    }

    /// <summary>
    /// Parallel noises merge exactly, so a short window, which has to merge them, loses nothing
    /// against one state alone.
    /// </summary>
    [Theory]
    [InlineData(0.9)]
    [InlineData(-0.9)]
    public void A_long_outage_is_exact_when_its_noises_are_parallel(double a)
    {
        Estimator both = Examples
            .Load(
                "cauchy-cart",
                $"[[0.98, 0.095], [-0.38, 0.89]] => [[{a}, 0], [0, 0.5]]",
                "[[0.05], [1.0]] => [[0.1], [0.0]]",
                "noise_scale = [0.02]\n => noise_scale = [0.1]\n",
                "window = 5 => window = 3"
            )
            .CreateEstimator();
        Estimator alone = CauchyTests.Level(a, 0.02).CreateEstimator();
        foreach (double reading in Enumerable.Repeat(double.NaN, 30).Prepend(0.3).Append(-0.4))
        {
            Assert.Equal(alone.Update(reading), both.Update(reading));
        }

        Examples.AssertClose(alone.Results(), [both.State(0), both.Deviation(0)], 1e-9);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Every_pattern_of_losses_at_the_start_gives_an_estimate(int window)
    {
        Model[] models =
        [
            Examples.Load("cauchy-cart", $"window = 5 => window = {window}"),
            CauchyMotionTests.Target(0.1, 2, window),
        ];
        foreach (Estimator estimator in models.Select(model => model.CreateEstimator()))
        {
            for (int lost = 0; lost < 1024; lost++)
            {
                estimator.Reset();
                for (int k = 0; k < 11; k++)
                {
                    bool isLost = (lost >> k & 1) != 0;
                    Assert.Equal(
                        isLost ? SampleStatus.Missing : SampleStatus.Ok,
                        estimator.Update(isLost ? double.NaN : 0.1 * Math.Sin(k))
                    );
                }

                Assert.InRange(estimator.State(0), -1, 1);
                Assert.InRange(estimator.Deviation(0), 0.001, 10);
            }
        }
    }

    [Fact]
    public void When_rounding_eats_the_density_it_starts_again_at_the_reading_as_a_new_estimator_would()
    {
        string[] edits = ["[[1.0, 0.0]] => [[2.0, 1.0]]", "x0 = [0.0, 0.0] => x0 = [1.0, -2.0]"];
        Estimator struck = Examples.Load("cauchy-cart", edits).CreateEstimator();
        (double[] Readings, double[] Inputs)[] samples = Examples.Samples(Examples.Load("cauchy-cart", edits), 20);
        Array.ForEach(samples, sample => struck.Update(sample.Readings, null));
        double[] before = struck.Results();
        const double Wild = 1e29;
        Assert.Equal(SampleStatus.Reset, struck.Update(Wild));

        // The nearest state to the prediction that explains the reading.
        Examples.AssertClose([0.4 * Wild, 0.2 * Wild], struck.Results()[..2], 1e-9);
        Model anew = Examples.Load("cauchy-cart", edits[0]);
        Estimator fresh = anew.CreateEstimator();
        fresh.Update(0);
        Examples.AssertClose(fresh.Results()[2..], struck.Results()[2..], 1e-9);
        Assert.NotEqual(before[2], struck.Deviation(0));
    }
}
