using EdgeEstimator.Devices;
using EdgeEstimator.Sampling;
using EdgeEstimator.Tests.Filters;

namespace EdgeEstimator.Tests.Sampling;

public sealed class SamplingLoopTests : ISensor, IPublisher, IClock
{
    private const long Period = 20_000;
    private const long Start = 7_000_000;

    private readonly SimulatedClock _clock = new() { Microseconds = Start };
    private readonly List<(uint Sequence, long Time, long Lateness, SampleStatus Status, MissingCause Cause)> _ticks =
    [];
    private readonly List<long> _deadlines = [];
    private readonly SamplingLoop _loop;
    private Func<int, (double Reading, MissingCause Cause)> _read = _ => (500, MissingCause.None);
    private Func<int, bool> _publish = _ => true;
    private long _oversleep;

    public SamplingLoopTests() =>
        _loop = new SamplingLoop(
            this,
            TestModels.Ranger("kalman", sensor: "range = [0, 9000]\nfailure_codes = [8190]").CreateEstimator(),
            this,
            this
        );

    long IClock.Microseconds => _clock.Microseconds;

    [Fact]
    public void Late_wake_ups_and_slow_reads_do_not_add_up()
    {
        _oversleep = 300;
        _read = _ => Take(4000);
        _loop.Run(1000);
        _loop.Run(1000);
        Assert.Equal((1999u, (1999 * Period) + 300, 300, SampleStatus.Ok, MissingCause.None), _ticks[^1]);
        Assert.Equal(Start + (1999 * Period) + 15_000, _deadlines[^1]);
    }

    [Fact]
    public void A_wait_that_ends_early_is_taken_up_again()
    {
        _oversleep = -1;
        _loop.Run(3);
        Assert.Equal([0, Period, 2 * Period], _ticks.Select(tick => tick.Time));
    }

    [Fact]
    public void An_overrun_is_a_counted_missing_sample_and_the_grid_holds()
    {
        _read = read => Take(read == 1 ? 3 * Period : 0);
        _loop.Run(6);
        Assert.Equal([0, 0, MissingCause.Overrun, MissingCause.Overrun, 0, 0], _ticks.Select(tick => tick.Cause));
        Assert.Equal(
            Enumerable.Range(0, 6).Select(k => ((uint)k, k * Period)),
            _ticks.Select(tick => (tick.Sequence, tick.Time))
        );
        Assert.Equal(
            (6, 4, 2, 2, 4),
            (
                _loop.Counters.Ticks,
                _loop.Counters.Count(SampleStatus.Ok),
                _loop.Counters.Count(SampleStatus.Missing),
                _loop.Counters.Count(MissingCause.Overrun),
                _deadlines.Count
            )
        );
    }

    [Fact]
    public void A_stall_does_not_run_past_the_number_of_ticks_asked_for()
    {
        _read = _ => Take(100 * Period);
        _loop.Run(5);
        Assert.Equal((5, 1), (_ticks.Count, _deadlines.Count));
    }

    [Fact]
    public void A_publisher_slower_than_the_period_cannot_starve_the_sensor()
    {
        _publish = _ => Take(Period * 3 / 2).Cause == MissingCause.None;
        _loop.Run(3000);
        Assert.InRange(_deadlines.Count, 500, 2000);
        Assert.Equal(3000 - _ticks.Count, _loop.Counters.Dropped);
    }

    [Fact]
    public void Stalls_in_a_row_lose_no_line_while_publishing_keeps_up()
    {
        _read = _ => Take(3 * Period);
        _loop.Run(60);
        Assert.Equal((60, 0), (_ticks.Count, _loop.Counters.Dropped));
    }

    [Fact]
    public void Overrun_ticks_are_published_again_once_the_loop_is_on_time()
    {
        _publish = _ => Take(Period * 3 / 2).Cause == MissingCause.None;
        _loop.Run(300);
        _publish = _ => true;
        _loop.Run(50);
        long dropped = _loop.Counters.Dropped;
        _read = _ => Take(3 * Period);
        _loop.Run(10);
        Assert.Equal((true, dropped), (dropped > 0, _loop.Counters.Dropped));
    }

    [Fact]
    public void Missing_samples_are_counted_by_cause()
    {
        (double, MissingCause)[] reads =
        [
            (500, 0),
            (8190, 0),
            (-1, 0),
            (double.NaN, 0),
            (1e308, 0),
            (0, MissingCause.BusError),
            (501, MissingCause.NotReady),
        ];
        _read = read => reads[read];
        _loop.Run(reads.Length);
        Assert.Equal(
            [
                0,
                MissingCause.FailureCode,
                MissingCause.OutOfRange,
                MissingCause.Invalid,
                MissingCause.Invalid,
                MissingCause.BusError,
                MissingCause.NotReady,
            ],
            _ticks.Select(tick => tick.Cause)
        );
        Assert.Equal((6, 2), (_loop.Counters.Count(SampleStatus.Missing), _loop.Counters.Count(MissingCause.Invalid)));
    }

    [Fact]
    public void Dropped_lines_are_counted_and_stop_ends_the_loop_after_its_tick()
    {
        _publish = tick =>
        {
            if (tick == 9)
            {
                _loop.Stop();
            }

            return tick % 2 == 0;
        };
        _loop.Run();
        Assert.Equal((10, 5), (_loop.Counters.Ticks, _loop.Counters.Dropped));
    }

    [Fact]
    public void The_sequence_number_wraps_to_zero()
    {
        _loop.NextSequence = uint.MaxValue;
        _loop.Run(2);
        Assert.Equal([uint.MaxValue, 0], _ticks.Select(tick => tick.Sequence));
    }

    void IClock.WaitUntil(long microseconds) =>
        _clock.Microseconds = Math.Max(_clock.Microseconds + 1, microseconds + _oversleep);

    MissingCause ISensor.Read(double[] readings, long deadlineMicroseconds)
    {
        Assert.True(double.IsNaN(readings[0]));
        (readings[0], MissingCause cause) = _read(_deadlines.Count);
        _deadlines.Add(deadlineMicroseconds);
        return cause;
    }

    bool IPublisher.Publish(Sample sample, Estimator estimator)
    {
        _ticks.Add(
            (sample.Sequence, sample.TimeMicroseconds, sample.LatenessMicroseconds, sample.Status, sample.Cause)
        );
        return _publish(_ticks.Count - 1);
    }

    private (double Reading, MissingCause Cause) Take(long microseconds)
    {
        _clock.Microseconds += microseconds;
        return (500, MissingCause.None);
    }
}
