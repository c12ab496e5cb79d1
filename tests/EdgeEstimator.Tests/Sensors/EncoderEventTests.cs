using System.Device.Gpio;
using EdgeEstimator.Devices;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Tests.Sensors;

/// <summary>The encoder when the GPIO driver's events are late, out of order or gone.</summary>
public sealed class EncoderEventTests : IDisposable
{
    private readonly SimulatedClock _clock = new();
    private readonly LibGpiodEncoder _driver = new();
    private readonly GpioController _pins;
    private readonly QuadratureChip _chip;
    private readonly RecoveringSensor _sensor;

    public EncoderEventTests()
    {
        _pins = new GpioController(_driver);
        _chip = new QuadratureChip(_pins, _clock, 17, 27);
        _sensor = new RecoveringSensor(_chip, _clock);
        _sensor.Tend();
    }

    public void Dispose()
    {
        _chip.Dispose();
        _pins.Dispose();
        _driver.Dispose();
    }

    [Fact]
    public void Closing_gives_the_lines_back_though_Linux_refuses_the_driver()
    {
        Assert.True(_driver.HoldsLines);
        _chip.Dispose();
        Assert.False(_driver.HoldsLines);
    }

    [Fact]
    public void No_pin_is_read_from_an_event()
    {
        _driver.Sense(100);
        Assert.Equal(((MissingCause.None, 100), 0), (Tick(), _driver.ReadsInsideEvents));
    }

    [Theory]
    [InlineData(17)]
    [InlineData(27)]
    [InlineData(17, 27)]
    public void When_events_stop_it_says_so_and_then_counts_again(params int[] pins)
    {
        _driver.Sense(8);
        _driver.Interrupt(pins);
        (MissingCause Cause, double Count)[] ticks =
        [
            .. Enumerable
                .Range(9, 40)
                .Select(count =>
                {
                    _driver.Sense(count);
                    return Tick();
                }),
        ];
        Assert.Contains(ticks, tick => tick.Cause == MissingCause.Timeout);
        Assert.All(ticks[2..5], tick => Assert.NotEqual(MissingCause.None, tick.Cause));
        Assert.All(ticks[15..].Zip(ticks[16..]), pair =>
            Assert.Equal((MissingCause.None, pair.First.Count + 1), pair.Second)
        );
    }

    [Fact]
    public void An_event_that_is_still_on_its_way_is_counted_once()
    {
        PinValueChangedEventArgs edge = _driver.Turn(1);
        Assert.Equal((MissingCause.None, 0), Tick());
        _driver.Deliver(edge);
        Assert.All(Enumerable.Range(0, 9), _ => Assert.Equal((MissingCause.None, 1), Tick()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Events_that_two_threads_deliver_in_the_wrong_order_keep_the_count(int direction)
    {
        _driver.Sense(5 * direction);
        Tick();
        (PinValueChangedEventArgs first, PinValueChangedEventArgs second) = (
            _driver.Turn(direction),
            _driver.Turn(direction)
        );
        DeliverOnItsThread(second);
        DeliverOnItsThread(first);
        TurnQuickly(direction);
        Assert.Equal(
            [(MissingCause.Invalid, 8 * direction), (MissingCause.None, 8 * direction)],
            new[] { Tick(), Tick() }
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    public void Quick_moves_to_and_fro_on_two_threads_are_not_taken_for_events_in_the_wrong_order(int counts)
    {
        for (int round = 0; round < 5; round++)
        {
            TurnQuickly(counts);
            Assert.Equal((MissingCause.None, counts), Tick());
            TurnQuickly(-counts);
            Assert.Equal((MissingCause.None, 0), Tick());
        }
    }

    [Theory]
    [InlineData(true, 5)]
    [InlineData(false, 9)]
    public void One_lost_event_is_made_up_in_the_direction_that_the_shaft_turned(bool isAfterReversal, int expected)
    {
        _driver.Sense(7);
        Tick();
        if (isAfterReversal)
        {
            _driver.Sense(6);
            Tick();
            _driver.Turn(-1);
        }
        else
        {
            _driver.Turn(1);
            _driver.Sense(9);
        }

        Assert.Equal((MissingCause.None, expected), Enumerable.Range(0, 20).Select(_ => Tick()).ToArray()[^1]);
    }

    [Fact]
    public void A_pin_that_cannot_be_opened_leaves_the_other_closed()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new QuadratureChip(_pins, _clock, 5, 99));
        Assert.False(_pins.IsPinOpen(5));
    }

    private void TurnQuickly(int counts)
    {
        for (int edge = 0; edge < Math.Abs(counts); edge++)
        {
            _clock.Microseconds += 500;
            DeliverOnItsThread(_driver.Turn(Math.Sign(counts)));
        }
    }

    private void DeliverOnItsThread(PinValueChangedEventArgs edge)
    {
        if (edge.PinNumber == 17)
        {
            _driver.Deliver(edge);
            return;
        }

        var other = new Thread(() => _driver.Deliver(edge));
        other.Start();
        other.Join();
    }

    private (MissingCause Cause, double Count) Tick()
    {
        _clock.Microseconds += 20_000;
        double[] reading = [double.NaN];
        MissingCause cause = _sensor.Read(reading, long.MaxValue);
        _sensor.Tend();
        return (cause, reading[0]);
    }
}
