using System.Text;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Tests.Telemetry;

public sealed class TextLineTests : ILineSink
{
    private readonly Random _random = new(1);
    private string _written = "";

    [Fact]
    public void Line_after_line_it_writes_the_bytes_of_the_plain_builder()
    {
        var quick = new TextLine(400);
        var plain = new LineBuilder(400);
        Label[] labels = [new(" a="), new(" a_sd="), new(" longer="), new(" longer_sd=")];
        Slot[] slots = Slot.Of(labels);
        var values = new double[labels.Length];
        (uint sequence, long time) = (uint.MaxValue - 1500, 0);
        for (int line = 0; line < 300_000; line++)
        {
            sequence += _random.Next(5000) == 0 && line > 5000 ? (uint)_random.Next() : 1;
            time = _random.Next(5000) == 0 ? _random.NextInt64(1L << _random.Next(50)) : time + _random.Next(40_000);
            quick.Begin(sequence, time);
            plain.Append(new Label("seq="));
            plain.AppendFixed(sequence, 0);
            plain.Append(new Label(" time="));
            plain.AppendFixed(time, 6);
            for (int field = 0; field < labels.Length; field++)
            {
                double value = values[field] = _random.Next(3) == 0 ? Draw() : values[field];
                Action<Slot, double> append = field % 2 == 0 ? quick.AppendValue : quick.AppendDeviation;
                append(slots[field], value);
                plain.Append(labels[field]);
                plain.AppendNumber(value, isDeviation: field % 2 == 1);
            }

            plain.SendWithChecksumTo(this);
            string expected = _written;
            quick.SendWithChecksumTo(this);
            Assert.Equal(expected, _written);
        }
    }

    bool ILineSink.TryWrite(byte[] line, int length)
    {
        _written = Encoding.ASCII.GetString(line, 0, length);
        return true;
    }

    /// <summary>Any size, with many that lie just beside a power of ten or on a tie of the rounding.</summary>
    private double Draw()
    {
        double size = Math.Pow(10, _random.Next(4) == 0 ? _random.Next(-10, 14) : _random.Next(-2, 4));
        double digits = _random.Next(6) switch
        {
            0 => 1 + ((_random.NextDouble() - 0.5) * Math.Pow(10, -_random.Next(2, 17))),
            1 => (_random.Next(100_000, 1_000_000) + 0.5) / 1e5,
            2 => (_random.Next(100, 1000) + 0.5) / 100,
            3 when _random.Next(5) == 0 => _random.GetItems([0, double.NaN, double.PositiveInfinity], 1)[0],
            _ => 10 * _random.NextDouble(),
        };
        return (_random.Next(4) == 0 ? -size : size) * digits;
    }
}
