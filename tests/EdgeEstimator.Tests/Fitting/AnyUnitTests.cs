using EdgeEstimator.Maths;

namespace EdgeEstimator.Tests.Fitting;

/// <summary>A fit prefers no value and no direction. Every log here has a noise of 1.</summary>
public sealed class AnyUnitTests
{
    private const int Settled = 40;

    [Theory]
    [InlineData("clean", 1)]
    [InlineData("spikes", 2)]
    [InlineData("short echoes", 3)]
    [InlineData("code and spikes", 4)]
    [InlineData("runs of a code", 5)]
    [InlineData("jumps", 6)]
    [InlineData("wrap", 7)]
    [InlineData("stops", 8)]
    [InlineData("held", 9)]
    public void A_log_that_is_shifted_scaled_mirrored_and_slowed_gets_the_same_estimate(string kind, int seed)
    {
        var random = new Random(seed);
        Drawn log = Draw(kind, random);
        Drawn.Result plain = log.Fit();
        double[] errors = plain.PositionErrors(Settled);
        Assert.InRange(plain.Error(Settled), 0, 1);
        foreach (double sign in (double[])[1, -1])
        {
            double factor = sign * Math.Pow(10, random.Between(-3, 3));
            Drawn.Result other = log.Converted(factor, factor * random.Between(-2000, 2000), random.Between(2, 500))
                .Fit();
            double[] apart = [.. other.PositionErrors(Settled).Zip(errors, (its, mine) => (its / factor) - mine)];
            Assert.InRange(Math.Sqrt(apart.Average(gap => gap * gap)), 0, 0.1);
            Assert.InRange(Math.Abs(other.Turn / factor), plain.Turn - 1, plain.Turn + 1);
        }
    }

    [Fact]
    public void Steps_between_levels_are_no_wrap()
    {
        var random = new Random(1);
        Assert.Equal(
            0,
            new Drawn(2000, 0.02, time => 300 * (1 + ((int)(time / 4) % 3)), at => random.Around(at, 3)).Fit().Turn
        );
    }

    private static Drawn Draw(string kind, Random random)
    {
        static double Sway(double time) => 300 + (80 * Math.Sin(0.4 * time));
        (int row, double last) = (0, 0);
        double Good(double place) => Math.Round(random.Around(place, 1));
        double Spiked(double place) => random.Happens(0.15) ? random.Next(5, 900) : Good(place);
        (Func<double, double> Truth, Func<double, double> Sensor) log = kind switch
        {
            "clean" => (Sway, place => random.Around(place, 1)),
            "spikes" => (Sway, Spiked),
            "short echoes" => (Sway, place => Good(random.Happens(0.2) ? random.Between(20, place - 20) : place)),
            "code and spikes" => (Sway, place => random.Happens(0.25) ? 0 : Spiked(place)),
            "runs of a code" => (Sway, place => row++ % 70 > 55 ? 900 : Good(place)),
            "jumps" => (time => 200 + ((int)(time / 2) * 137 % 400), Good),
            "wrap" => (
                time => Circle.Wrap((90 * time) + Sway(time), 0, 1000),
                place => Circle.Wrap(Good(place), 0, 1000)
            ),
            "stops" => (
                time => Sway(Math.Min(time, 11.8) + Math.Max(time - 20, 0)),
                place => place == Sway(11.8) ? place : random.Around(place, 1)
            ),
            _ => (time => Sway(0.1 * time), place => last = row++ % 3 == 0 ? random.Around(place, 1) : last),
        };
        return new Drawn(600, 0.05, log.Truth, log.Sensor);
    }
}
