using EdgeEstimator.Design;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Fitting;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Library;

public sealed class ModelInCodeTests
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);

    [Fact]
    public void A_built_model_is_the_same_as_its_file()
    {
        using var scratch = new Scratch();
        Model built = new ModelBuilder(Period)
        {
            Plant = PlantKind.Discrete,
            Range = (-1e6, 2000.5),
            ["plant.A"] = new[,]
            {
                { 1, 0.02 },
                { 0, 1 },
            },
            ["plant.Q"] = new double[][] { [1e-9, 0], [0, 4] },
            ["sensor.C"] = new[] { new[] { 1, 0 } },
            ["sensor.R"] = new[,]
            {
                { 9.0 },
            },
            ["estimator.stale_after"] = TimeSpan.FromSeconds(2),
        }.Build();
        built.Save(scratch.PathOf("built.toml"));
        Model written = Model.Parse(
            """
            period = "20 ms"
            plant = { kind = "discrete", A = [[1, 0.02], [0, 1]], Q = [[1e-9, 0], [0, 4]] }
            sensor = { range = [-1e6, 2000.5], C = [[1, 0]], R = [[9]] }
            estimator.stale_after = "2000 ms"
            """
        );
        Assert.Equal(written.Info.Fingerprint, Model.Load(scratch.PathOf("built.toml")).Info.Fingerprint);
    }

    [Fact]
    public void Text_stays_text_and_a_wrong_key_is_named()
    {
        const string Name = "x\"\nbus = 3 #\\";
        Assert.Equal(
            new Wiring { Device = Name },
            new ModelBuilder(Period) { ["sensor.device"] = Name }
                .Build()
                .Channels[0]
                .Wiring
        );
        Assert.Contains(
            "Did you mean sensor.noise",
            Assert.Throws<InputException>(() => new ModelBuilder(Period) { ["sensor.nose"] = 3 }).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "sensor.noise must hold finite",
            Assert.Throws<InputException>(new ModelBuilder(Period) { SensorNoise = double.NaN }.Build).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_array_is_fitted_replayed_and_smoothed_as_the_tool_does_its_log()
    {
        using var scratch = new Scratch();
        var random = new Random(1);
        double[] readings =
        [
            .. Enumerable
                .Range(0, 800)
                .Select(row => row % 50 == 7 ? double.NaN : random.Around(Fusion.Rig.Hand(0.02 * row), 3)),
        ];
        string path = scratch.Write("log.csv", string.Concat(readings.Select(reading => $"{reading}\n")));
        FitResult fit = Model.Fit(readings, Period);
        using LogReader log = LogReader.Open(path, new LogOptions { Period = 0.02 });
        Assert.Equal(Model.FitLog(log).Model.Info.Fingerprint, fit.Model.Info.Fingerprint);
        Assert.Contains(fit.Remarks, remark => remark.StartsWith("The model fits", StringComparison.Ordinal));

        var replay = new Replay(fit.Model, readings) { Smooths = true };
        IEnumerable<string> byTool = Tool.Run("replay", path, "--period", "20ms", "--smooth")
            .Lines.Skip(1)
            .Select(line => line.Split(',')[1]);
        Assert.Equal(byTool, replay.ToList().Select(row => $"{row.State(0)}"));
        Assert.Throws<InvalidOperationException>(replay.ToList);
    }
}
