using System.Globalization;
using System.Text;
using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Hil;
using EdgeEstimator.Logs;
using EdgeEstimator.Logs.Text;
using EdgeEstimator.Telemetry;
using EdgeEstimator.Tests.Hil;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Logs;

/// <summary>
/// Seeded mutation of sound input. Whatever comes in, the answer is a result or an <see cref="InputException"/>.
/// </summary>
public sealed class FuzzTests
{
    private static readonly string[] Forms =
    [
        "time (ms),x\n|{0},{1}\n",
        "Titel;\nt;x\n|{0};{1},5\r\n",
        "|\"{0}\",\"{1}\",\"a b\"\n",
        "|{1}\n",
        "|{0} {1} mm\n",
        "|09:15:{2:00}.118 -> Distance: {1} mm\n",
        "|[2023-08-22 14:54:{2:00}.951 R]{1}\n",
        "|>pos:{0}:{1}\n",
        "|t={0} pos={1}\n",
        "|{{\"time\":{0},\"x\":{1}}}\n",
        "stamp,x\n|17331295{2:00}610995925,{1}\n",
        "|1/2/2024 1:00:{2:00} PM\t{1}\n",
    ];

    private static readonly string[] Pieces =
    [
        "\"",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        ":",
        "=",
        ">",
        "-",
        ".",
        "e",
        "e308",
        "e-320",
        "nan",
        "\0",
        "\u001B[",
        "#",
        "[",
        "(",
        "}",
        "µ",
        "９",
        "99999999999999999999999999999",
        "time",
        " -> ",
        "AM",
        "0x",
        "\"\"",
    ];

    [Fact]
    public void A_spoiled_log_is_read_or_refused_and_the_same_however_it_arrives() => Gen.Int.Check(1500, seed =>
        {
            var random = new Random(seed);
            string[] form = Forms[random.Next(Forms.Length)].Split('|');
            string text =
                form[0]
                + string.Concat(
                    Enumerable
                        .Range(0, random.Next(1, 14))
                        .Select(row => string.Format(null, form[1], 20 * row, random.Next(400, 420), row))
                );
            byte[] bytes = Spoil(Encoding.UTF8.GetBytes(text), random, random.Next(12));
            var options = new LogOptions
            {
                Values = random.Next(3) == 0 ? [$"{random.Next(1, 3)}"] : [],
                Time = random.Next(4) == 0 ? "1" : null,
                Period = random.Next(4) == 0 ? 0.02 : null,
                ModelPeriod = random.Next(2) == 0 ? 0.02 : null,
                DecimalMark = random.Next(6) == 0 ? DecimalMark.Comma : null,
            };
            ReadLog? whole = TryRead(new MemoryStream(bytes), options),
                trickled = TryRead(new Trickle(bytes), options);
            Assert.Equal(whole?.Readings, trickled?.Readings);
            Assert.All(whole?.Intervals ?? [], interval => Assert.InRange(interval, 0, 1e30));
            Assert.All(whole?.Times ?? [], time => Assert.True(double.IsFinite(time)));
            Assert.DoesNotContain(whole?.Readings ?? [], double.IsInfinity);
        });

    [Fact]
    public void A_long_log_of_any_saved_form_is_read_or_refused_wherever_it_is_spoiled() => Gen.Int.Check(400, seed =>
        {
            var random = new Random(seed);
            SavedForm form = SavedForm.All[random.Next(SavedForm.All.Length)];
            int rows = random.Next(4) == 0 ? random.Next(700, 900) : random.Next(1, 60),
                changes = random.Next(12);
            byte[] bytes = Spoil(
                Encoding.UTF8.GetBytes(form.Write(SavedForm.Readings(random, rows), random)),
                random,
                changes
            );
            if (
                TryRead(
                    random.Next(2) == 0 ? new Pipe(bytes) : new MemoryStream(bytes),
                    form.Value is null ? new LogOptions() : ReadLog.Value(form.Value)
                ) is
                { } log
            )
            {
                Assert.All(log.Intervals, interval => Assert.InRange(interval, 0, 1e30));
                Assert.All(log.Times, time => Assert.True(double.IsFinite(time)));

                // The other sensor reads 5,000, and only damage can bring its readings in.
                Assert.InRange(
                    log.Readings.Count(reading => reading is >= 5000 and < 5040),
                    0,
                    rows < 60 ? 2 * rows : changes
                );
                Assert.InRange(
                    log.Readings.Count(reading => reading is >= 300 and < 1200),
                    rows < 60 ? 0 : rows - (3 * changes),
                    rows + changes
                );
            }
        });

    [Fact]
    public void Damage_beyond_the_first_lines_harms_no_other_row() => Gen.Int.Check(60, seed =>
        {
            var random = new Random(seed);
            string[] form = Forms[random.Next(Forms.Length)].Split('|');
            string Line(int row) => string.Format(null, form[1], 20 * row, 1000 + (row * 7919 % 1000), row / 10 % 60);
            string Lines(int first, int count) => string.Concat(Enumerable.Range(first, count).Select(Line));
            byte[] damaged =
            [
                .. Encoding.UTF8.GetBytes(form[0] + Lines(0, 550)),
                .. Spoil(Encoding.UTF8.GetBytes(Line(550)), random, 4),
                .. Encoding.UTF8.GetBytes("\n" + Lines(551, 40)),
            ];
            double[] clean = ReadLog.Of(form[0] + Lines(0, 591)).Readings,
                read = ReadLog.Of(new MemoryStream(damaged)).Readings;
            Assert.Equal(clean[..550], read[..550]);
            Assert.Equal(clean[^40..], read[^40..]);
        });

    [Fact]
    public void A_spoiled_telemetry_line_is_refused_or_unchanged() => Gen.Int.Check(3000, seed =>
        {
            var random = new Random(seed);
            double reading = random.Next(1000);
            byte[] body = Encoding.ASCII.GetBytes(
                $"seq=7 time=0.140000 reading={reading} position=nan position_sd=2.5 later=x status=missing cause=no-target stale=1"
            );
            byte[] line = [.. body, .. Encoding.ASCII.GetBytes($"*{LineBuilder.Checksum(body, body.Length):X4}\r\n")];
            TelemetryLine sound = TelemetryLine.Parse(line)!;
            Assert.Equal(
                (7u, 0.14, reading, double.NaN, SampleStatus.Missing, MissingCause.NoTarget, true),
                (
                    sound.Sequence,
                    sound.Time,
                    sound.Number("reading"),
                    sound.Number("position"),
                    sound.Status,
                    sound.Cause,
                    sound.IsStale
                )
            );
            if (TelemetryLine.Parse(Spoil(line, random, 1)) is { } accepted)
            {
                Assert.Equal(sound.Keys.Select(sound.Text), accepted.Keys.Select(accepted.Text));
            }

            // With its checksum made good again, the damage reaches the fields.
            byte[] forged = Spoil(body, random, 3);
            Assert.True(
                TelemetryLine.Parse([
                    .. forged,
                    .. Encoding.ASCII.GetBytes($"*{LineBuilder.Checksum(forged, forged.Length):X4}"),
                ])
                    is not { } odd
                    || double.IsFinite(odd.Time)
            );
        });

    [Fact]
    public void A_board_gives_only_sound_answers_to_sound_frames_of_any_content() =>
        Gen.Int[0, 1000]
            .Check(30, seed =>
            {
                var random = new Random(seed);
                Model model = RandomModels.Draw(seed);
                int words = HilFrame.SampleWords(model.Info);
                double AnyBits() => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue));
                string AnyFrame() =>
                    CapturedLines.Frame(
                        "HSSSSERMX"[random.Next(9)],
                        (uint)random.Next(-1, 3),
                        [.. Enumerable.Range(0, random.Next(3) == 0 ? random.Next(24) : words).Select(_ => AnyBits())]
                    );
                string session = CapturedLines.Frame('H', 7) + CapturedLines.Frame('S', 7, new double[words]);
                CapturedLines answers = CapturedLines.AnswersOf(
                    model.CreateEstimator(),
                    string.Concat(Enumerable.Range(0, 200).Select(_ => AnyFrame())) + session
                );

                var host = new HilReader(HilFrame.AnswerWords(model.Info));
                Assert.Equal(answers.Count, string.Concat(answers).Count(next => host.Take((byte)next)));
                Assert.Equal(CapturedLines.AnswersOf(model.CreateEstimator(), session), answers[^2..]);
            });

    [Fact]
    public void Any_series_gets_a_model_that_loads_or_a_clear_refusal() => Gen.Int.Check(60, seed =>
        {
            var random = new Random(seed);
            double scale = Math.Pow(10, random.Next(-12, 13)),
                offset = random.Next(3) == 0 ? 1e6 * scale : 0,
                period = Math.Pow(10, random.Next(-5, 5)),
                wildness = 0.3 * random.NextDouble();
            int shape = random.Next(6);
            double[] odd = [double.NaN, 0, 1e29, -1e300, 8190],
                oddIntervals = [0, 1e-9, 3e9, 7 * period];
            double Signal(int row) =>
                shape switch
                {
                    0 => row,
                    1 => row % 2,
                    2 => random.NextDouble(),
                    3 => row * row,
                    4 => row == 30 ? 1 : 0,
                    _ => Math.Sin(row),
                };
            double[] readings =
            [
                .. Enumerable
                    .Range(0, random.Next(15, 120))
                    .Select(row =>
                        random.NextDouble() < wildness * (seed & 1)
                            ? odd[random.Next(odd.Length)]
                            : offset + (scale * Signal(row))
                    ),
            ];
            double[] intervals =
            [
                .. readings.Select(_ =>
                    random.NextDouble() < wildness * (seed & 2) / 2
                        ? oddIntervals[random.Next(oddIntervals.Length)]
                        : period
                ),
            ];
            FittedModel fitted;
            try
            {
                fitted = ModelFitter.Fit(
                    new Recording("log", intervals, readings),
                    new FitRequest(
                        random.Next(2) == 0 ? null : (PlantKind)random.Next(4),
                        (EstimatorKind)random.Next(3)
                    )
                );
            }
            catch (InputException refusal)
            {
                Assert.Matches("too few|constant data|No preset fits", refusal.Message);
                return;
            }

            Assert.Equal(1, Model.Parse(fitted.ToToml("log", "mm")).Info.ChannelCount);
        });

    [Fact]
    public void Numbers_are_written_and_read_as_the_runtime_does()
    {
        var random = new Random(1);
        byte[] text = new byte[RoundTrip.Longest];
        for (int draw = 0; draw < (Soak.IsFull ? 20_000_000 : 200_000); draw++)
        {
            double any = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 17));
            double value = (draw % 4) switch
            {
                0 => any,
                1 => Math.Round(any, random.Next(6)),
                2 => Math.BitIncrement(Math.Round(any)),
                _ => BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0L << 48)),
            };
            string written = Encoding.ASCII.GetString(text, 0, RoundTrip.Write(value, text));
            Assert.Equal(value, double.Parse(written, CultureInfo.InvariantCulture));
            Assert.Equal(value.ToString(CultureInfo.InvariantCulture).Length, written.Length);
            Assert.True(Numbers.TryParse(written, DecimalMark.Point, out double read, out _) && read == value, written);
        }
    }

    private static ReadLog? TryRead(Stream stream, LogOptions options)
    {
        try
        {
            return ReadLog.Of(stream, options);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static byte[] Spoil(byte[] sound, Random random, int changes)
    {
        List<byte> bytes = [.. sound];
        for (; changes > 0 && bytes.Count > 0; changes--)
        {
            int at = random.Next(bytes.Count);
            switch (random.Next(4))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(at, random.Next(Math.Min(12, bytes.Count - at + 1)));
                    break;
                default:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]));
                    break;
            }
        }

        return [.. bytes];
    }

    /// <summary>Gives one byte at a time, as a slow pipe may.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(1, buffer.Length)]);
    }
}
