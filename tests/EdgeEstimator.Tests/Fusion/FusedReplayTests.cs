using System.Globalization;
using EdgeEstimator.Design;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Fusion;

/// <summary>Smoothing and the verdict, on logs of several sensors.</summary>
public sealed class FusedReplayTests
{
    [Theory]
    [InlineData("rate")]
    [InlineData("late")]
    [InlineData("angle")]
    [InlineData("acceleration")]
    [InlineData("quick")]
    [InlineData("absurd")]
    [InlineData("pair")]
    public void Smoothing_lowers_the_error_and_stays_honest(string kind)
    {
        var rig = new Rig(
            kind == "angle" ? time => 200 * time
            : kind == "quick" ? time => Rig.Sway(4 * time)
            : Rig.Sway
        );
        (_, string model) = kind switch
        {
            "rate" => (rig.Position(10).Rate(20), "sensor.noise = 10\nrate.noise = 20"),
            "late" => (
                rig.Add(Measure.Position, time => Rig.Sway(time - 0.21), 10).Rate(20),
                "sensor = { noise = 10, delay = \"210 ms\" }\nrate.noise = 20"
            ),
            "angle" => (
                rig.Position(10, (_, angle) => (angle + 360) % 360).Rate(20),
                "sensor = { noise = 10, wrap = 360 }\nrate.noise = 20"
            ),
            "absurd" => (
                rig.Position(10).Rate(20, (time, rate) => time is > 10 and < 10.5 ? 1e20 : rate),
                "sensor.noise = 10\nrate.noise = 20"
            ),
            "acceleration" or "quick" => (
                rig.Position(10).Acceleration(100, (_, push) => push + 9810),
                "sensor.noise = 10\nacceleration.noise = 100"
            ),
            _ => (rig.Position(10).Position(10, (_, reading) => reading + 70), "sensor.noise = 10\nsensor2.noise = 10"),
        };
        (double Error, double Deviation)[] Errors(params string[] options) =>
            [
                .. Replay(rig, model, options)
                    .Lines.Skip(1)
                    .Select(line =>
                        line.Split(',')[..5].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                    )
                    .Zip(rig.Truths(), (cells, truth) => (Math.IEEERemainder(cells[1] - truth, 360), cells[4]))
                    .Skip(200),
            ];
        (double Error, double Deviation)[] forward = Errors(),
            smoothed = Errors("--smooth");
        Assert.InRange(smoothed.Sum(row => row.Error * row.Error) / forward.Sum(row => row.Error * row.Error), 0, 0.65);
        Assert.InRange(smoothed.Average(row => Math.Abs(row.Error) < 2 * row.Deviation ? 1.0 : 0), 0.88, 1);
    }

    [Theory]
    [InlineData(1, "The model fits")]
    [InlineData(-1, "the wrong sign")]
    [InlineData(Math.PI / 180, "another unit")]
    public void The_verdict_allows_shaking_and_names_an_aid_that_is_wrong(double factor, string words)
    {
        Rig rig = new Rig(Rig.Sway)
            .Position(3, (time, reading) => reading + (time % 10 > 8 ? 100 * Math.Sin(12 * time) : 0))
            .Rate(3, (_, rate) => rate * factor);
        string said = Replay(rig, "[rate]").Error;
        Assert.Contains(words, said, StringComparison.Ordinal);
        Assert.DoesNotContain("worse than the readings", said, StringComparison.Ordinal);
    }

    private static ToolResult Replay(Rig rig, string model, params string[] options)
    {
        using var scratch = new Scratch();
        string toml = scratch.Write("model.toml", $"period = \"20 ms\"\n{model}");
        return Tool.Run(["replay", scratch.Write("log.csv", rig.Csv()), .. rig.Options(), "--model", toml, .. options]);
    }
}
