using System.Text;
using EdgeEstimator.Design;
using EdgeEstimator.Logs;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Tests.Plane;

/// <summary>A tag that loops among anchors at ten samples a second, and the ranges that it measures.</summary>
internal sealed record Room(params Anchor[] Anchors)
{
    public static readonly Room Corners = new(new("A1", 0, 0), new("A2", 6, 0), new("A3", 6, 4), new("A4", 0, 4));

    public double Noise { get; init; } = 0.05;

    public Func<int, double[]> Path { get; init; } =
        row => [3 + (2.5 * Math.Sin(row / 50.0)), 2 + (1.6 * Math.Sin((row / 37.0) + 1)), 1];

    /// <summary>Eight anchors round the walls, each of which reads long by its own amount.</summary>
    public static Room Walls(double scale) =>
        new([
            .. new[] { (0, 0), (3, 0), (6, 0), (6, 2), (6, 4), (3, 4), (0, 4), (0, 2) }.Select(
                (place, at) =>
                    new Anchor($"B{at}", place.Item1, place.Item2)
                    {
                        Scale = scale,
                        Offset = 0.1 + (0.1 * (at * 3 % 4)),
                    }
            ),
        ]);

    public double[][] Ranges(int rows)
    {
        var random = new Random(1);
        double Range(Anchor anchor, double[] tag) =>
            (anchor.Scale * double.Hypot(double.Hypot(tag[0] - anchor.X, tag[1] - anchor.Y), tag[2] - anchor.Z ?? 0))
            + anchor.Offset
            + Normal.Sample(random, 0, Noise);
        return
        [
            .. Enumerable.Range(0, rows).Select(row => Anchors.Select(anchor => Range(anchor, Path(row))).ToArray()),
        ];
    }

    public FitResult Fit(double[][] ranges, bool withTruth = false)
    {
        string text =
            $"time,{string.Join(',', Anchors.Select(anchor => anchor.Name))},tx,ty\n"
            + string.Concat(ranges.Select((row, at) => $"{at / 10.0},{string.Join(',', row.Concat(Path(at)[..2]))}\n"));
        using var log = new LogReader(
            new MemoryStream(Encoding.UTF8.GetBytes(text)),
            "log",
            new LogOptions
            {
                Anchors = [.. Anchors.Select(anchor => anchor with { Scale = 1, Offset = 0 })],
                Truths = withTruth ? ["tx,ty"] : [],
            }
        );
        return Model.FitLog(log);
    }

    /// <summary>The root mean square of the distance from the path, from some row on.</summary>
    public double Error(Model model, double[][] ranges, int from = 20) =>
        Math.Sqrt(
            Replay
                .OfSamples(model, ranges)
                .ToList()
                .Select((row, at) => Math.Pow(double.Hypot(row.State(0) - Path(at)[0], row.State(1) - Path(at)[1]), 2))
                .Skip(from)
                .Average()
        );
}
