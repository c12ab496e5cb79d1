using System.Numerics;
using EdgeEstimator.Tests.Fitting;
using EdgeEstimator.Tilt;

namespace EdgeEstimator.Tests.Tilt;

/// <summary>The tilt estimator against a simulated truth. Errors are in degrees.</summary>
public sealed class TiltTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(35, -50)]
    [InlineData(180, 0)]
    [InlineData(-120, 80)]
    public void At_rest_it_gives_the_angles_of_any_attitude(double roll, double pitch)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(pitch));
        (double y, double z) = double.SinCosPi(roll / 180);
        TiltEstimator tilt = Flight.NewEstimator();
        for (int row = 0; row < 300; row++)
        {
            Assert.Equal(
                SampleStatus.Ok,
                tilt.Update([-9.8 * sine, 9.8 * cosine * y, 9.8 * cosine * z, 0, 0, 0], null)
            );
        }

        Assert.Equal(0, Math.IEEERemainder(tilt.Roll - roll, 360), 1e-6);
        Assert.Equal(pitch, tilt.Pitch, 1e-6);
        Assert.Equal(tilt.Deviation(1) / cosine, tilt.Deviation(0), 1e-6);
    }

    [Fact]
    public void It_starts_right_while_it_is_turned_and_shaken()
    {
        Flight.Result result = Flight.InHand().WithBias(2, -1, 1).Run();
        Assert.InRange(result.Worst(4), 0, 4);
        Assert.InRange(result.Worst(15), 0, 0.6);
        Assert.InRange(result.Surprise(0), 0, 4);
    }

    [Fact]
    public void It_goes_over_the_top() =>
        Assert.InRange(
            new Flight(20, time => time < 3 ? default : new(0, 3, 0), Flight.Still).Run().Worst(3.1),
            0,
            0.3
        );

    [Theory]
    [InlineData(true, 5, 0.05)]
    [InlineData(false, 30, 0.15)]
    public void It_learns_a_bias_of_twenty_degrees_a_second(bool rests, double seconds, double within)
    {
        Flight flight = rests ? new Flight(seconds, Flight.Still, Flight.Still) : Flight.InHand(seconds);
        Flight.Result result = flight.WithBias(20, -20, 20).Run();
        Assert.All([0, 1, 2], axis => Assert.Equal(axis == 1 ? -20 : 20, result.Tilt.Bias(axis), within));
        Assert.InRange(result.Worst(seconds - 1), 0, 0.6);
        Assert.Equal(rests ? 0 : double.RadiansToDegrees(Flight.Swing(30).X), result.Tilt.Rate(0), 0.6);
    }

    [Fact]
    public void A_steady_turn_is_no_bias()
    {
        Flight.Result result = new Flight(30, time => time < 5 ? default : new(0, 0, 0.1f), Flight.Still).Run();
        Assert.Equal(double.RadiansToDegrees(0.1), result.Tilt.Rate(2), 0.2);
        Assert.All([0.003f, 0.01f, 0.02f, 0.2f], rate =>
            Assert.InRange(new Flight(30, _ => new(rate, 0, 0), Flight.Still).Run().Worst(3), 0, 0.5)
        );
    }

    [Fact]
    public void A_turn_that_was_taken_for_a_bias_is_unlearnt_when_it_stops() =>
        Assert.Equal(
            0,
            new Flight(15, time => time < 8 ? new(0, 0, 0.2f) : default, Flight.Still).Run().Tilt.Bias(2),
            0.05
        );

    [Fact]
    public void So_is_one_that_goes_straight_on_into_other_motion() =>
        Assert.InRange(
            new Flight(40, time => time < 4 ? new(0, 0, 0.25f) : Flight.Swing(time), Flight.Still).Run().Worst(20),
            0,
            1
        );

    [Fact]
    public void Gentle_pushes_on_a_board_that_does_not_turn_leave_the_bias_alone() =>
        Assert.InRange(
            new Flight(40, Flight.Still, time => new(0.1f * MathF.Sin(2.2f * time), 0, 0)).Run().Worst(10),
            0,
            0.5
        );

    [Fact]
    public void A_wild_rate_is_not_believed_after_a_lost_sample() =>
        Assert.InRange(
            Flight
                .InHand()
                .With(20, 20.01, row => Array.Fill(row, double.NaN))
                .With(20.01, 20.02, row => row[3] = 500)
                .Run()
                .Worst(15),
            0,
            1
        );

    [Fact]
    public void The_two_sensors_may_take_turns()
    {
        int turn = 0;
        Assert.InRange(
            Flight.InHand().With(0, 40, row => Array.Fill(row, double.NaN, 3 * (turn++ % 2), 3)).Run().Worst(15),
            0,
            1
        );
    }

    [Fact]
    public void Coarse_readings_at_rest_are_not_frozen_but_fine_ones_that_stop_are()
    {
        static Flight Resting() => new(20, Flight.Still, Flight.Still);
        Flight coarse = Resting()
            .With(0, 20, row => Array.ForEach([0, 1, 2, 3, 4, 5], at => row[at] = Math.Round(4 * row[at]) / 4));
        Assert.DoesNotContain(coarse.Run().Rows, row => row.Status != SampleStatus.Ok);
        Assert.Equal(
            SampleStatus.Rejected,
            Resting().With(10, 20, row => ((double[])[0, 0, 9.8, 0, 0, 0]).CopyTo(row, 0)).Run().At(11).Status
        );
    }

    [Fact]
    public void A_bias_that_changes_at_rest_is_learnt_anew() =>
        Assert.InRange(
            new Flight(30, Flight.Still, Flight.Still).With(10, 30, row => row[3] += 3).Run().Worst(16),
            0,
            0.5
        );

    [Theory]
    [InlineData(0, 6)]
    [InlineData(0, 3)]
    [InlineData(4, 1)]
    public void A_fifth_of_the_samples_may_be_lost(int first, int channels)
    {
        var random = new Random(2);
        Flight.Result result = Flight
            .InHand()
            .With(0, 40, row => Array.Fill(row, double.NaN, first, random.Happens(0.2) ? channels : 0))
            .Run();
        Assert.InRange(result.Worst(15), 0, 1);
        Assert.InRange(result.Surprise(1), 0, 4);
    }

    [Fact]
    public void Samples_may_come_at_uneven_times()
    {
        (Flight flight, var random, int last) = (Flight.InHand(), new Random(2), -1);
        Flight.Result result = flight.Run(
            (tilt, row) =>
                random.Happens(0.4) ? null : tilt.Update((row - last) * Flight.Period, flight.Readings[last = row])
        );
        Assert.InRange(result.Worst(15), 0, 1);
    }

    [Theory]
    [InlineData(0, 150)]
    [InlineData(2, -150)]
    [InlineData(1, 1e20)]
    [InlineData(3, 2000)]
    [InlineData(4, -300)]
    [InlineData(5, double.PositiveInfinity)]
    public void One_wild_value_does_no_harm(int channel, double value) =>
        Assert.InRange(
            Flight.InHand().With(20, 20.01, row => row[channel] = value).Run().Worst(15),
            0,
            Flight.InHand().Run().Worst(15) + 0.3
        );

    [Fact]
    public void A_turn_that_begins_at_once_is_not_wild() =>
        Assert.InRange(
            new Flight(8, time => time is > 5 and < 5.3f ? new(5, 0, 0) : default, Flight.Still).Run().Worst(5.4),
            0,
            0.3
        );

    [Fact]
    public void In_free_fall_the_gyro_carries_on()
    {
        static Vector3 Thrown(float time) =>
            time is > 19.5f and < 20 or > 22 and < 22.5f ? new(0, 0, 2 * Flight.G)
            : time is >= 20 and <= 22 ? new(0, 0, -Flight.G)
            : Flight.Shake(time);
        Flight.Result result = new Flight(30, Flight.Swing, Thrown).Run();
        Assert.InRange(result.Worst(15), 0, 1.5);
        Assert.InRange(result.Surprise(15), 0, 4);
    }

    [Fact]
    public void A_frozen_chip_is_rejected_and_taken_back()
    {
        Flight flight = Flight.InHand();
        double[] frozen = [.. flight.Readings[2000]];
        Flight.Result result = flight.With(20, 23, row => frozen.CopyTo(row, 0)).Run();
        Assert.Equal((SampleStatus.Rejected, true), (result.At(22).Status, result.At(22).IsStale));
        Assert.InRange(result.Surprise(15), 0, 4);
        Assert.InRange(result.Worst(26), 0, 2);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(6)]
    public void A_gap_widens_the_deviation_and_is_soon_got_over(double seconds)
    {
        Flight.Result result = Flight.InHand().With(20, 20 + seconds, row => Array.Fill(row, double.NaN)).Run();
        Assert.InRange(result.At(19.99 + seconds).Deviation / result.At(19).Deviation, 10, 1000);
        Assert.InRange(result.Surprise(15), 0, 4);
        Assert.InRange(result.Worst(23 + seconds), 0, 2);
    }

    [Fact]
    public void So_does_a_clipped_gyro()
    {
        static Vector3 Flicked(float time) =>
            time is > 20 and < 20.5f ? new(8 * MathF.Sin(MathF.Tau * (time - 20)), 0, 0) : Flight.Swing(time);
        Flight.Result result = new Flight(30, Flicked, Flight.Shake)
            .With(0, 30, row => row[3] = Math.Clamp(row[3], -250, 250))
            .Run();
        Assert.InRange(result.Worst(20, 21), 10, 60);
        Assert.InRange(result.Surprise(15), 0, 4);
        Assert.InRange(result.Worst(23), 0, 2);
    }

    [Fact]
    public void No_readings_make_it_throw_or_lose_its_numbers()
    {
        var random = new Random(3);
        double[] odd = [0, double.NaN, 1e-300, -1e300, double.NegativeInfinity, 9.8, -9.8, 900, 5000, 1];
        TiltEstimator tilt = Flight.NewEstimator();
        for (int row = 0; row < 100_000; row++)
        {
            tilt.Update(
                random.Happens(0.9) ? 0.01 : random.OneOf(odd),
                [.. Enumerable.Range(0, 6).Select(_ => random.OneOf(odd))]
            );
            Assert.True(double.IsFinite(tilt.Roll + tilt.Pitch + tilt.Deviation(0) + tilt.Bias(2)), $"Row {row}");
        }

        new Flight(30, Flight.Still, Flight.Still).Readings.ForEach(readings => tilt.Update(readings, null));
        Assert.InRange(double.Hypot(tilt.Roll, tilt.Pitch), 0, 1);
    }

    [Fact]
    public void Wrong_settings_are_refused() =>
        Assert.All(
            [
                new TiltSettings { Gravity = 0 },
                new() { GyroScale = double.NaN },
                new() { GyroX = 2 },
                new() { GyroZ = 0 },
            ],
            (TiltSettings settings) =>
                Assert.Throws<ArgumentException>(() => new TiltEstimator(Flight.NewEstimator().Info, settings))
        );
}
