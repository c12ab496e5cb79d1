using EdgeEstimator.Design.Fitting.Sorting;

namespace EdgeEstimator.Tests.Fitting;

/// <summary>What the account makes of a log, before any model is searched for.</summary>
public sealed class AccountTests
{
    [Fact]
    public void A_leap_of_just_half_the_range_is_no_wrap() =>
        Assert.All(Enumerable.Range(1, 30), seed =>
            Assert.Null(
                Of(seed, 300, (random, row) => Math.Round(random.Around(500 + (4 * Math.Sin(row / 15.0)), 2))).Turns
            )
        );

    [Theory]
    [InlineData(3.223, 0)]
    [InlineData(1.8, 0)]
    [InlineData(0.15, 1)]
    public void Noise_on_a_grid_that_was_rounded_in_another_unit_is_neither_dead_nor_false(double step, int decimals)
    {
        Account account = Of(1, 1200, (random, _) => Math.Round(step * Math.Round(random.Around(500, 1.2)), decimals));
        Assert.False(account.IsDead);
        Assert.Empty(account.Codes);
        Assert.InRange(account.Strays, 0, 12);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, -1)]
    public void A_sensor_that_is_read_too_often_fails_in_turns(int turn, double code) =>
        Assert.Equal(
            [code],
            Of(1, 1200, (random, row) =>
                row % turn == 0 ? Math.Round(random.Around(500 + (150 * Math.Sin(row / 60.0)), 1)) : code
            ).Codes
        );

    [Fact]
    public void A_target_that_is_parked_far_away_is_no_failure() =>
        Assert.Empty(
            Of(1, 1200, (random, row) => row < 750 ? Math.Round(random.Around(400 + (0.08 * row), 0.5)) : 2000).Codes
        );

    [Fact]
    public void A_tank_that_drains_slowly_and_is_refilled_does_not_wrap() =>
        Assert.Null(Of(1, 4000, (random, row) => Math.Round(random.Around(800 - (0.5 * row % 537), 3))).Turns);

    [Fact]
    public void A_long_log_has_no_seam_where_its_halves_meet()
    {
        Account account = Of(1, 40_000, (random, row) =>
            row % 1000 == 0 ? 3000 + row : random.Around(500 + (90 * Math.Sin(row / 70.0)), 1)
        );
        Assert.InRange(account.Strays, 40, 42);
        Assert.DoesNotContain(true, account.Clean.Breaks);
    }

    private static Account Of(int seed, int rows, Func<Random, int, double> reading)
    {
        var random = new Random(seed);
        double[] readings = [.. Enumerable.Range(0, rows).Select(row => reading(random, row))];
        return new Account(new Series([0, .. Enumerable.Repeat(1.0, rows - 1)], readings, 1), mayWrap: true);
    }
}
