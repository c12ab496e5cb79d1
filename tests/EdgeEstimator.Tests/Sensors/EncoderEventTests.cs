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
        _driver.Deliver(second);
        var other = new Thread(() => _driver.Deliver(first));
        other.Start();
        other.Join();
        Assert.Equal(
            [(MissingCause.Invalid, 7 * direction), (MissingCause.None, 7 * direction)],
            new[] { Tick(), Tick() }
        );
    }

    [Fact]
    public void A_pin_that_cannot_be_opened_leaves_the_other_closed()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new QuadratureChip(_pins, _clock, 5, 99));
        Assert.False(_pins.IsPinOpen(5));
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
