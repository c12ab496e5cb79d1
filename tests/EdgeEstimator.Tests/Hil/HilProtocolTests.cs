using System.Text;
using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Hil;
using EdgeEstimator.Tests.Support;
using static EdgeEstimator.Tests.Hil.CapturedLines;

namespace EdgeEstimator.Tests.Hil;

public sealed class HilProtocolTests
{
    private static readonly Model Demo = Model.Example(ExampleModels.Demo);

    [Fact]
    public void The_exchange_in_the_manual_is_what_a_board_answers()
    {
        string[] manual = File.ReadAllLines(Repository.PathOf("docs/hil.md"));
        string[] Side(string name) =>
            [
                .. manual
                    .Where(line => line.StartsWith(name, StringComparison.Ordinal))
                    .Select(line => line[name.Length..].Trim() + "\n"),
            ];
        Assert.Equal(3, Side("host:").Length);
        Assert.Equal(Side("board:"), AnswersOf(Demo.CreateEstimator(), string.Concat(Side("host:"))));
    }

    [Fact]
    public void A_repeated_sample_is_answered_again_and_fused_once_across_the_wrap_of_its_number()
    {
        string hello = Frame('H', uint.MaxValue),
            first = Frame('S', uint.MaxValue, 500),
            second = Frame('S', 0, 503);
        CapturedLines clean = AnswersOf(Demo.CreateEstimator(), hello + first + second);
        Assert.Equal(
            [clean[0], clean[1], clean[1], clean[2], clean[2], clean[0], clean[1]],
            AnswersOf(Demo.CreateEstimator(), hello + first + first + second + second + hello + first)
        );
        Assert.Equal("MEE", string.Concat(clean.Select(line => line[0])));
    }

    [Theory]
    [InlineData(' ', ' ', 0)]
    [InlineData(' ', '_', 1)]
    [InlineData('F', 'G', 1)]
    [InlineData('F', 'f', 1)]
    [InlineData('4', ':', 1)]
    public void A_malformed_line_is_counted_and_not_taken_even_if_its_checksum_holds(char from, char to, int badLines)
    {
        byte[] body = Encoding.ASCII.GetBytes(Frame('S', 1, 500)[..^6].Replace(from, to));
        byte[] line =
        [
            (byte)'\n',
            .. body,
            .. Encoding.ASCII.GetBytes($"*{EdgeEstimator.Telemetry.LineBuilder.Checksum(body, body.Length):X4}\r\n"),
        ];
        var reader = new HilReader(1);
        Assert.Equal((1 - badLines, badLines), (line.Count(reader.Take), reader.BadLines));
    }

    [Fact]
    public void The_outcome_tells_every_status_apart_with_and_without_the_stale_flag()
    {
        Estimator stale = Demo.CreateEstimator(),
            fresh = Demo.CreateEstimator();
        fresh.Update(500);
        Assert.Equal(
            8,
            Enum.GetValues<SampleStatus>()
                .SelectMany(status => new[] { HilFrame.Outcome(status, stale), HilFrame.Outcome(status, fresh) })
                .Distinct()
                .Count()
        );
    }

    [Fact]
    public void A_sample_out_of_turn_is_refused_and_an_echo_is_ignored()
    {
        string requests =
            Frame('S', 0, 500)
            + Frame('H', 5)
            + Frame('S', 4, 500)
            + Frame('S', 6, 500)
            + Frame('E', 5, 500)
            + Frame('S', 5)
            + Frame('S', 5, 500);
        Assert.Equal("RMRRE", string.Concat(AnswersOf(Demo.CreateEstimator(), requests).Select(line => line[0])));
    }

    [Fact]
    public void No_change_loss_or_addition_of_one_byte_makes_another_sound_line()
    {
        string line = Frame('S', 7, 512.25, double.NaN);
        Assert.Equal([line], SoundLinesIn(line));
        for (int at = 0; at < line.Length; at++)
        {
            Assert.Empty(SoundLinesIn(line.Remove(at, 1)));
            foreach (string other in Enumerable.Range(0, 256).Select(code => ((char)code).ToString()))
            {
                Assert.All(SoundLinesIn(line.Remove(at, 1).Insert(at, other) + line.Insert(at, other)), sound =>
                    Assert.Equal(line, sound)
                );
            }
        }
    }

    [Fact]
    public void After_any_noise_the_reader_finds_the_next_line()
    {
        Gen<string> noise = Gen.OneOf(Gen.Char['\0', '\u00ff'], Gen.Char["0123456789ABCDEF *\nHSEM"])
            .Array[0, 300]
            .Select(characters => new string(characters));
        Gen.Select(noise, Gen.UInt, Gen.Long.Array[0, 5])
            .Check(500, draw =>
            {
                string line = Frame('E', draw.Item2, [.. draw.Item3.Select(BitConverter.Int64BitsToDouble)]);
                Assert.Equal([line], SoundLinesIn(draw.Item1 + "\n" + line));
            });
    }

    [Fact]
    public void A_board_that_is_sent_spoiled_lines_and_then_sound_ones_gives_only_the_right_answers()
    {
        Gen.Int[0, 1000]
            .Check(20, seed =>
            {
                Model model = RandomModels.Draw(seed);
                var random = new Random(seed);
                string[] requests =
                [
                    Frame('H', 0),
                    .. RandomModels
                        .Samples(model, seed, 50)
                        .Select((sample, k) => Frame('S', (uint)k, [.. sample.Readings, .. sample.Inputs])),
                ];
                string noisy = string.Concat(
                    requests.Select(line =>
                        Encoding.Latin1.GetString(Wire.Spoil(Encoding.Latin1.GetBytes(line), 0.03, random))
                        + "\n"
                        + line
                    )
                );
                Assert.Equal(
                    AnswersOf(model.CreateEstimator(), string.Concat(requests)),
                    AnswersOf(model.CreateEstimator(), noisy).Distinct()
                );
            });
    }

    [Fact]
    public void Answering_allocates_nothing_on_nanoFramework()
    {
        using var inspector = new AllocationInspector();
        Assert.Empty(inspector.FindAllocations("HilResponder.Answer", "HilReader.Take"));
    }

    private static List<string> SoundLinesIn(string text)
    {
        var reader = new HilReader(5);
        return
        [
            .. text.Where(next => reader.Take((byte)next))
                .Select(_ =>
                    Frame(reader.Kind, reader.Number, [.. Enumerable.Range(0, reader.WordCount).Select(reader.Value)])
                ),
        ];
    }
}
