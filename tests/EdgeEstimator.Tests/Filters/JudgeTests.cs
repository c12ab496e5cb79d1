using EdgeEstimator.Judging;
using static EdgeEstimator.SampleStatus;

namespace EdgeEstimator.Tests.Filters;

/// <summary>
/// The judge by itself, where a prediction and its variance can be set at will. The sensor's variance is 1.
/// </summary>
public sealed class JudgeTests
{
    private const double Level = 1000;
    private const double Gap = double.NaN;

    private readonly Random _random = new(1);
    private ReadingJudge _judge = new(1, 4, 0, watchesForFreezes: true);

    [Theory]
    [InlineData(3.99, Ok)]
    [InlineData(-4.01, Rejected)]
    public void The_gate_lies_at_four_deviations_of_the_innovation(double deviations, SampleStatus expected)
    {
        Track(50);
        Assert.Equal(expected, _judge.Judge(Level + (3 * deviations), 3 * deviations, 9));
    }

    [Theory]
    [InlineData(3.5, -5, Ok)]
    [InlineData(3.5, -6.1, Rejected)]
    [InlineData(3.5, 5, Rejected)]
    [InlineData(2.5, -5, Rejected)]
    public void Only_a_borderline_reading_widens_the_gate_and_only_on_the_other_side(
        double first,
        double second,
        SampleStatus expected
    ) => Assert.Equal([Ok, expected], Judge(first, second));

    [Fact]
    public void Leniency_earns_no_more() => Assert.Equal([Ok, Ok, Rejected], Judge(3.5, -5, 5));

    [Fact]
    public void A_sloping_jump_is_confirmed_across_gaps_and_one_spike_with_its_slope()
    {
        Assert.Equal(
            [.. Enumerable.Repeat(Rejected, 6), Reset],
            Judge(100, Gap, Gap, 160, 180, -400, 220, Gap, 260, 280)
        );
        Assert.Equal((20, 0.25), (_judge.Slope, _judge.Doubt));
    }

    [Fact]
    public void Two_spikes_in_a_row_start_the_count_again() =>
        Assert.DoesNotContain(Reset, Judge(100, 101, 102, 103, -400, 700, 106, 107, 108, 109, 110));

    [Fact]
    public void Wild_readings_never_confirm_a_jump() =>
        Assert.All(Judge([.. Enumerable.Range(0, 500).Select(_ => 50 + (_random.NextDouble() * 5000))]), status =>
            Assert.Equal(Rejected, status)
        );

    [Fact]
    public void A_good_reading_between_them_keeps_equal_spikes_from_adding_up()
    {
        Track(50);
        Assert.DoesNotContain(
            Reset,
            Judge([.. Enumerable.Range(0, 100).Select(step => step % 2 == 0 ? 100 + (step * 0.01) : 0.5)])
        );
    }

    [Fact]
    public void Readings_from_long_ago_do_not_count_toward_a_jump() =>
        Assert.DoesNotContain(Reset, Judge([100, 101, 100, 101, 100, .. Enumerable.Repeat(Gap, 1001), 101]));

    [Fact]
    public void A_bent_line_leaves_more_doubt()
    {
        Assert.Equal(Reset, Judge(100, 105, 115, 130, 150, 175)[^1]);
        Assert.Equal(0.25 + (4 * ((10 * 10) - 16)), _judge.Doubt);
    }

    [Fact]
    public void A_jump_of_half_a_turn_is_confirmed_although_its_sign_flickers()
    {
        _judge = new ReadingJudge(1, 4, 360, watchesForFreezes: true);
        Assert.Equal(Reset, Judge(179.5, -179.5, 179.6, -179.4, 179.3, -179.7)[^1]);
    }

    [Fact]
    public void On_a_circle_a_jump_to_zero_is_like_any_other()
    {
        _judge = new ReadingJudge(1, 4, 3600, watchesForFreezes: true);
        Track(100);
        Assert.Equal(Reset, Judge(-999.9, -999.7, -999.8, -999.6, -999.9, -999.5)[^1]);
    }

    [Fact]
    public void Zeros_strewn_through_a_jump_do_not_hold_it_up() =>
        Assert.Equal(Reset, Judge(300, 301, -Level, 300, 0.5 - Level, 301, -Level, 300, 301)[^1]);

    [Theory]
    [InlineData(Level, 1e6, true, Rejected)]
    [InlineData(Level, 1e6, false, Ok)]
    [InlineData(-30, 1e6, true, Ok)]
    [InlineData(10, 50, false, Ok)]
    public void A_zero_inside_a_wide_gate_is_doubted_only_in_a_sensor_that_has_failed_to_zero(
        double prediction,
        double variance,
        bool hasFailed,
        SampleStatus expected
    )
    {
        Track(100);
        Judge(hasFailed ? [-Level] : []);
        Track(10);
        Assert.Equal(expected, _judge.Judge(0.5, 0.5 - prediction, variance));
    }

    [Theory]
    [InlineData(10, Rejected)]
    [InlineData(250, Ok)]
    public void A_silent_failure_makes_zeros_suspect_for_a_while(int readingsSince, SampleStatus expected)
    {
        Track(100);
        Judge(-Level);
        Track(readingsSince);
        Assert.Equal(expected, _judge.Judge(0.5, -9.5, 50));
    }

    [Theory]
    [InlineData(100, 4)]
    [InlineData(2000, 12)]
    public void A_freeze_makes_repeats_suspect_for_a_while(int readingsSince, int noticedWithin)
    {
        int NoticedAfter() => Array.IndexOf(Judge([.. Enumerable.Repeat(0.5, 40)]), Rejected);
        Track(600, step: 0.5);
        Assert.InRange(NoticedAfter(), 6, 12);
        Track(readingsSince, step: 0.5);
        Assert.InRange(NoticedAfter(), noticedWithin / 2, noticedWithin);
    }

    [Fact]
    public void A_fast_noisy_sensor_that_freezes_is_noticed_too()
    {
        double[] readings = _random.Noisy(300, step => Level + (50 * step), 1);
        Array.ForEach(readings, reading => _judge.Judge(reading, 0, 2));
        Assert.Equal(Rejected, _judge.Judge(readings[^1], 0, 2));
    }

    [Fact]
    public void Most_unremarkable_readings_pass_at_once()
    {
        Track(100);
        int quick = _random
            .Noisy(1000, 0, 0.5)
            .Count(e => _judge.PassesAtOnce(Level + e, e, 1) || _judge.Judge(Level + e, e, 1) != Ok);
        Assert.InRange(quick, 950, 970);
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(1, 0)]
    [InlineData(double.NaN, 4)]
    public void It_needs_noise_and_a_gate(double noise, double gate) =>
        Assert.Throws<ArgumentException>(() => new ReadingJudge(noise, gate, 0, true));

    private void Track(int count, double step = 1e-9) =>
        Array.ForEach(_random.Noisy(count, Level, 1), reading => _judge.Judge(Math.Round(reading / step) * step, 0, 1));

    /// <summary>Judges innovations about a prediction that stays put, and passes over gaps.</summary>
    private SampleStatus[] Judge(params double[] innovations)
    {
        var verdicts = new List<SampleStatus>();
        foreach (double innovation in innovations)
        {
            if (double.IsNaN(innovation))
            {
                _judge.Skip();
            }
            else
            {
                verdicts.Add(_judge.Judge(Level + innovation, innovation, 1));
            }
        }

        return [.. verdicts];
    }
}
