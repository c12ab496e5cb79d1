using EdgeEstimator.Maths;

namespace EdgeEstimator.Tests.Fitting;

/// <summary>
/// Kinds of log that mislead a fitter. Each is drawn twenty times, with its own sizes and noise, and must
/// come out right nineteen.
/// </summary>
public sealed class MisleadingLogTests
{
    [Fact]
    public void A_family_of_codes_beyond_the_range_is_a_failure() =>
        Holds(random =>
        {
            double pace = random.Between(0.45, 0.55);
            double Sensor(double place) =>
                place > 2.9 ? random.OneOf(655.32, 655.33, 655.34, 655.35) : Math.Round(random.Around(place, 0.01), 2);
            return new Drawn(600, 0.1, time => 2 + (1.2 * Math.Sin(pace * time)), Sensor).Fit().LargestError(20) / 1.5;
        });

    [Fact]
    public void So_is_one_just_beyond_it() =>
        Holds(random =>
        {
            int left = 0;
            double Sensor(double place) =>
                (
                    left =
                        left > 0 ? left - 1
                        : random.Happens(0.01) ? random.Next(3, 40)
                        : 0
                ) > 0
                    ? random.Next(2000, 2005)
                    : Math.Round(random.Around(place, 3));
            return
                new Drawn(2000, 0.02, time => 1500 + (400 * Math.Sin(0.3 * time)), Sensor)
                    .Fit()
                    .Model.Definition.Sensor.FailureCodes.Count == 5
                ? 0
                : double.PositiveInfinity;
        });

    [Fact]
    public void A_load_of_a_round_weight_is_no_family_of_codes() =>
        Holds(random =>
            new Drawn(1000, 0.1, time => time % 10 < 5 ? 1000 : 0, place => Math.Round(random.Around(place, 0.5)))
                .Fit()
                .Model.Definition.Sensor.FailureCodes.Count * 2
        );

    [Fact]
    public void A_target_that_takes_hundreds_of_rows_for_a_step_has_a_usable_rate() =>
        Holds(random =>
        {
            double speed = random.Between(0.1, 0.3),
                noise = random.OneOf(0, 0.05);
            return new Drawn(6000, 0.02, time => 100 + (speed * time), place => Math.Round(random.Around(place, noise)))
                    .Fit()
                    .VelocityError(2000) / (0.25 * speed);
        });

    [Fact]
    public void A_count_that_rests_on_its_seam_wraps() =>
        Holds(random =>
        {
            double turn = random.OneOf(256, 1024, 4096, 16384);
            Drawn.Result result = new Drawn(
                600,
                0.01,
                _ => 0,
                place => Circle.Wrap(Math.Round(random.Around(place, 1)), 0, turn)
            ).Fit();
            return result.Turn == turn ? result.Error(20) / 0.6 : double.PositiveInfinity;
        });

    [Fact]
    public void A_spinning_count_has_a_steady_velocity() =>
        Holds(random =>
        {
            double speed = random.Between(3000, 9000) * random.OneOf(-1, 1);
            Drawn.Result result = new Drawn(
                600,
                0.01,
                time => 500 + (speed * time),
                place => Circle.Wrap(Math.Round(random.Around(place, 1.2)), 0, 4096)
            ).Fit();
            return Math.Max(result.Error(20), result.VelocityError(20) / 30);
        });

    [Fact]
    public void A_signed_count_rolls_over() =>
        Holds(random =>
        {
            double speed = random.Between(15_000, 25_000);
            return new Drawn(
                    600,
                    0.02,
                    time => (speed * time) + (3000 * Math.Sin(time)),
                    place => Circle.Wrap(Math.Round(random.Around(place, 1)), -32768, 65536)
                )
                    .Fit()
                    .Error(20) / 1.5;
        });

    [Fact]
    public void An_angle_may_move_a_quarter_turn_a_sample() =>
        Holds(random =>
        {
            double speed = random.Between(1600, 2200) * random.OneOf(-1, 1);
            return new Drawn(
                    600,
                    0.05,
                    time => speed * time,
                    place => Math.Round(Circle.Wrap(random.Around(place, 0.2), 0, 360), 2)
                )
                    .Fit()
                    .Error(20) / 0.2;
        });

    [Fact]
    public void A_distance_near_360_with_short_echoes_is_no_angle() =>
        Holds(random =>
        {
            Drawn.Result result = new Drawn(
                600,
                0.05,
                time => 355 + (time / 7.5),
                place => Math.Round(random.Happens(0.05) ? random.Between(2, 5) : random.Around(place, 0.5), 1)
            ).Fit();
            return result.Turn == 0 ? result.LargestError(20) / 1.5 : double.PositiveInfinity;
        });

    [Fact]
    public void A_load_that_is_switched_off_really_reads_zero() =>
        Holds(random =>
        {
            double load = random.Between(50, 500);
            Drawn.Result result = new Drawn(
                600,
                1,
                time => time % 200 < 100 ? load : 0,
                place => place == 0 ? 0 : Math.Round(random.Around(place, 1), 1)
            ).Fit();
            return result.Model.Definition.Sensor.FailureCodes.Count == 0
                ? result.Error(510) / 0.6
                : double.PositiveInfinity;
        });

    [Fact]
    public void A_quarter_of_zeros_and_many_spikes_are_not_noise() =>
        Holds(random =>
        {
            double Sensor(double place) =>
                Math.Round(
                    random.Happens(0.25) ? 0
                    : random.Happens(0.2) ? random.Between(2, 400)
                    : random.Around(place, 0.5)
                );
            return new Drawn(400, 0.06, time => 60 - (0.5 * time), Sensor).Fit().Error(40) / 0.35;
        });

    [Theory]
    [InlineData(0.12, 0.3)]
    [InlineData(0.2, 0.3)]
    [InlineData(0.2, 0)]
    public void Leaps_from_a_steady_level_are_not_noise(double share, double noise) =>
        Holds(random =>
            new Drawn(
                400,
                10,
                _ => 82,
                place => random.Happens(share) ? random.OneOf(62, 92) : Math.Round(random.Around(place, noise))
            )
                .Fit()
                .Error(40) / 0.15
        );

    [Fact]
    public void A_slow_drain_after_a_quick_fill_has_a_usable_rate() =>
        Holds(random =>
        {
            double rate = random.Between(0.3, 0.5);
            double Level(double time) => time < 16 ? 500 + (40 * Math.Max(time - 10, 0)) : 740 - (rate * (time - 16));
            return new Drawn(1500, 0.16, Level, place => Math.Round(random.Around(place, 0.3))).Fit().VelocityError(250)
                / 0.1;
        });

    [Fact]
    public void An_encoder_that_seldom_steps_has_a_steady_speed() =>
        Holds(random =>
        {
            double speed = random.Between(15, 30),
                start = random.NextDouble();
            return new Drawn(3000, 0.001, time => start + (speed * time), Math.Floor).Fit().VelocityError(1000) / 3;
        });

    [Fact]
    public void Smoothing_removes_a_spike_in_the_first_row() =>
        Holds(random =>
        {
            int row = 0;
            return new Drawn(
                    100,
                    0.06,
                    _ => 20,
                    place => row++ == 0 ? random.Between(100, 4000) : Math.Round(random.Around(place, 0.1), 2)
                )
                    .Fit(smooths: true)
                    .LargestError(0) / 0.3;
        });

    [Fact]
    public void Readings_may_resume_at_zero_after_a_gap() =>
        Holds(random =>
            new Drawn(
                600,
                0.1,
                time => Math.Round(time, 3) % 20 < 10 ? 0.04 * (Math.Round(time, 3) % 20) : double.NaN,
                place => double.IsNaN(place) ? place : random.Around(place, 0.005)
            )
                .Fit()
                .LargestError(20) / 0.03
        );

    [Fact]
    public void Noise_that_wanders_is_learnt_at_rest() =>
        Holds(random =>
        {
            Drawn Barometer(Func<double, double> height)
            {
                Func<double> drift = random.Wander(0.15, 25);
                return new Drawn(4000, 0.02, height, place => Math.Round(random.Around(place + drift(), 0.02), 3));
            }

            Drawn.Result result = Barometer(time => 100 + (1.5 * Math.Sin(0.12 * time)) + (0.6 * Math.Cos(0.25 * time)))
                .Fit(still: Barometer(_ => 97));
            return Math.Max(result.Error(300) / result.RawError(300) / 0.95, 0.88 / result.Coverage(300));
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_dead_sensor_has_no_usable_track(bool hasFewValues) =>
        Holds(random =>
        {
            string summary = new Drawn(
                300,
                0.05,
                _ => 0,
                _ => hasFewValues ? random.OneOf(0, 5, 1638, 4562, 6553) : random.Next(4096)
            )
                .Fit()
                .Summary;
            return
                summary.Contains("no usable track", StringComparison.Ordinal)
                && !summary.Contains("The model fits", StringComparison.Ordinal)
                ? 0
                : double.PositiveInfinity;
        });

    /// <param name="shareOfBound">Draws a log, and gives its error over the most that is allowed.</param>
    private static void Holds(Func<Random, double> shareOfBound)
    {
        double[] shares = [.. Enumerable.Range(1, 20).Select(seed => shareOfBound(new Random(seed)))];
        Assert.True(
            shares.Count(share => share <= 1) >= 19,
            $"Errors over the bound: {string.Join(' ', shares.Select(share => $"{share:0.00}"))}"
        );
    }
}
