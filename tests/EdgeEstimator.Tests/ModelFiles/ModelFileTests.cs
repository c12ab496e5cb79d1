using System.Text.Json;
using CsCheck;
using EdgeEstimator.Design;
using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.ModelFiles;

public sealed class ModelFileTests
{
    private const string Preset = """
        period = "20 ms"
        [plant]
        kind = "constant-velocity"
        noise = "140 mm/s"
        [sensor]
        noise = "3 mm"
        """;

    private const string Matrices = """
        period = "20 ms"
        [plant]
        kind = "discrete"
        states = ["position", "velocity"]
        A = [[1, 0.02], [0, 1]]
        Q = [[1, 0], [0, 2]]
        [sensor]
        C = [[1, 0]]
        R = [[9]]
        """;

    [Theory]
    [InlineData(
        Preset,
        "noise = \"3 mm\"",
        "nosie = 3",
        "line 6: unknown key sensor.nosie. Did you mean sensor.noise?"
    )]
    [InlineData(Preset, "[sensor]", "[sensors]", "line 5: unknown section [sensors]. Did you mean [sensor]?")]
    [InlineData(
        Preset,
        "[sensor]",
        "[sensor]\nperiod = 1",
        "sensor.period is only for one of several sensors. Did you mean period?"
    )]
    [InlineData(
        Preset,
        "constant-velocity",
        "constant_velocity",
        "line 3: plant.kind cannot be \"constant_velocity\". Did you mean \"constant-velocity\"?"
    )]
    [InlineData(Preset, "\"20 ms\"", "0.02", "line 1: period must be above zero and have its unit")]
    [InlineData(Preset, "20 ms", "20 mm", "period must be above zero and have its unit")]
    [InlineData(Preset, "period = \"20 ms\"", "", "period is missing. Add it, as in period = \"20 ms\".")]
    [InlineData(Preset, "period", "version = 2\nperiod", "version is 2, and this release reads version 1")]
    [InlineData(
        Preset,
        "140 mm/s",
        "140 deg/s",
        "plant.noise cannot be \"140 deg/s\". Write a number and a unit that converts to mm/s"
    )]
    [InlineData(Preset, "140 mm/s", "140 mm", "converts to mm/s")]
    [InlineData(Preset, "\"3 mm\"", "3", "plant.noise has a unit, but the readings have none")]
    [InlineData(Preset, "3 mm", "0 mm", "sensor.noise gives a channel no noise")]
    [InlineData(Preset, "3 mm", "-3 mm", "sensor.noise cannot be negative")]
    [InlineData(
        Preset,
        "[sensor]",
        "A = [[1]]\n[sensor]",
        "line 5: plant.A does not apply to a constant-velocity plant"
    )]
    [InlineData(Preset, "[sensor]", "[sensor]\nrange = [5, 1]", "sensor.range must be the least and then the greatest")]
    [InlineData(Preset, "[sensor]", "[sensor]\nsuccess = 90", "sensor.success must be a probability")]
    [InlineData(Preset, "[sensor]", "x0 = [1, 0]\n[sensor]", "plant.P0 is missing. Give both")]
    [InlineData(Preset, "[sensor]", "[estimator]\nkind = \"scoo\"\n[sensor]\nsuccess = 0.7", "plant.x0 is missing")]
    [InlineData(Preset, "[plant]", "[plant", "line 2: this is not valid TOML")]
    [InlineData(Matrices, "[[1, 0.02], [0, 1]]", "[[1, 0.02]]", "line 5: plant.A is 1 by 2 and must be 2 by 2")]
    [InlineData(Matrices, "[[1, 0.02], [0, 1]]", "[[1, 0.02], [0]]", "plant.A has rows of different lengths")]
    [InlineData(Matrices, "[[1, 0.02], [0, 1]]", "[[1, nan], [0, 1]]", "plant.A holds NaN")]
    [InlineData(Matrices, "[[1, 0]]", "[1, 0]", "sensor.C must be a matrix")]
    [InlineData(Matrices, "[[9]]", "[[-9]]", "sensor.R is not a covariance: row 1, column 1 is negative")]
    [InlineData(Matrices, "[[1, 0], [0, 2]]", "[[1, 1], [0, 2]]", "plant.Q is not a covariance: it must be symmetric")]
    [InlineData(
        Matrices,
        "[[1, 0], [0, 2]]",
        "[[1, 1.5], [1.5, 2]]",
        "plant.Q is not a covariance: it is not positive semi-definite"
    )]
    [InlineData(Matrices, "[[1, 0], [0, 2]]", "[[0, 1e-9], [1e-9, 2]]", "not positive semi-definite")]
    [InlineData(
        Matrices,
        "C = [[1, 0]]",
        "C = [[0, 1]]",
        "line 8: sensor.C leaves the plant undetectable: no channel sees a motion of \"position\""
    )]
    [InlineData(
        Matrices,
        "C = [[1, 0]]",
        "C = [[1, 0], [1, 0], [1, 0], [1, 0], [1, 0], [1, 0], [1, 0]]",
        "has 7 channels, and the limit is 6"
    )]
    [InlineData(
        Matrices,
        "\"position\", \"velocity\"",
        "'a','b','c','d','e','f','g','h','i','j','k','l','m'",
        "plant.states has 13 states, and the limit is 12"
    )]
    [InlineData(
        Matrices,
        "C = [[1, 0]]",
        "C = [[2, 0]]\nwrap = 360",
        "sensor.wrap needs a single channel that reads one state directly"
    )]
    public void A_wrong_model_is_refused_with_the_key_and_the_fix(
        string model,
        string from,
        string to,
        string expected
    ) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => Model.Parse(model.Replace(from, to, StringComparison.Ordinal))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("20 ms", "50 Hz")]
    [InlineData("20 ms", "20000 us")]
    [InlineData("20 ms", "0.02s")]
    [InlineData("140 mm/s", "0.14 m/s")]
    [InlineData("140 mm/s", "14 cm/s²")]
    [InlineData("noise = \"3 mm\"", "unit = \"mm\"\nnoise = \"0.003 m\"")]
    [InlineData("noise = \"3 mm\"", "unit = \"mm\"\nR = [[9]]")]
    [InlineData("mm", "counts")]
    [InlineData("mm", "°")]
    public void Other_spellings_of_the_same_quantities_give_the_same_matrices(string from, string to)
    {
        ModelDefinition definition = Model.Parse(Preset.Replace(from, to, StringComparison.Ordinal)).Definition;
        const double Q = 140 * 140,
            T = 0.02;
        Assert.Equal(
            [1, T, 0, 1, Q * T * T * T / 3, Q * T * T / 2, Q * T * T / 2, Q * T, 9],
            [
                .. definition.Plant.Step.A.ToRowMajorArray(),
                .. definition.Plant.Step.Q.ToRowMajorArray(),
                definition.Sensor.R[0, 0],
            ],
            (a, b) => Math.Abs(a - b) <= 1e-13 * a
        );
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.3)]
    [InlineData(1e7)]
    public void A_first_order_lag_is_discretised_exactly_over_any_time(double t)
    {
        Dynamics step = new Discretiser(
            new Dynamics(CreateMatrix.Dense(1, 1, -5.0), CreateMatrix.Dense(1, 1, 2.0), CreateMatrix.Dense(1, 1, 3.0))
        )
            .Over(t)
            .ToDynamics();
        static double Risen(double x) => 2 * Math.Tanh(x / 2) / (1 + Math.Tanh(x / 2));
        Assert.Equal(
            [Math.Exp(-5 * t), 0.4 * Risen(5 * t), 0.3 * Risen(10 * t)],
            [step.A[0, 0], step.B[0, 0], step.Q[0, 0]],
            (a, b) => Math.Abs(a - b) <= 1e-13 * a
        );
    }

    [Fact]
    public void An_oscillator_turns_through_its_angle()
    {
        Matrix<double> a = Model
            .Parse(
                Preset.Replace("constant-velocity\"", "oscillator\"\nfrequency = \"5 Hz\"", StringComparison.Ordinal)
            )
            .Definition.Plant.Step.A;
        double omega = 10 * Math.PI;
        (double sin, double cos) = Math.SinCos(omega * 0.02);
        Assert.Equal([cos, sin / omega, -omega * sin, cos], a.ToRowMajorArray(), (x, y) => Math.Abs(x - y) < 1e-12);
    }

    [Fact]
    public void A_hidden_state_that_dies_away_is_allowed() =>
        Assert.Equal(
            2,
            Model
                .Parse(Matrices.Replace("[[1, 0.02], [0, 1]]", "[[1, 0], [0, 0.9]]", StringComparison.Ordinal))
                .Info.StateCount
        );

    [Fact]
    public void The_fingerprint_follows_the_values_and_not_the_layout()
    {
        uint fingerprint = Model.Parse(Matrices).Info.Fingerprint;
        Assert.Equal(
            fingerprint,
            Model
                .Parse("# A note\r\nversion = 1\r\n" + Matrices.Replace("[[9]]", "[ [9.0] ]", StringComparison.Ordinal))
                .Info.Fingerprint
        );
        Assert.NotEqual(
            fingerprint,
            Model.Parse(Matrices.Replace("[[9]]", "[[9.001]]", StringComparison.Ordinal)).Info.Fingerprint
        );
    }

    [Fact]
    public void Damaged_files_give_a_model_or_a_message_and_never_a_crash()
    {
        string[] pieces =
        [
            "",
            "0",
            "-",
            "1e40",
            "1e-300",
            "[",
            "]",
            "[]",
            "[[]]",
            "\"",
            "\n",
            "=",
            ".",
            "{",
            "}",
            "true",
            "inf",
            "1979-05-27",
            "\0",
            ",",
            "#",
            new string('[', 5000),
        ];
        Gen.Select(
                Gen.Bool,
                Gen.Select(Gen.Double[0, 1], Gen.Int[0, 4], Gen.Int[0, pieces.Length - 1].Select(i => pieces[i])).Array[
                    1,
                    2
                ]
            )
            .Check(600, drawn =>
            {
                string text = drawn.Item2.Aggregate(drawn.Item1 ? Preset : Matrices, (before, edit) =>
                {
                    int at = (int)(edit.Item1 * (before.Length - 4));
                    return before[..at] + edit.Item3 + before[(at + edit.Item2)..];
                });
                Exception? error = Record.Exception(() => DesignReport.Of(Model.Parse(text)).ToJson());
                Assert.True(error is null or InputException, $"{text}\n{error}");
            });
    }

    [Fact]
    public void Design_prints_the_discrete_matrices_and_gains_as_JSON()
    {
        using var scratch = new Scratch();
        ToolResult result = Tool.Run("design", scratch.Write("m.toml", Preset), "--json");
        JsonElement report = JsonElement.Parse(result.Output);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        Assert.Equal(
            [0.02, 392, 1, 9],
            [
                report.GetProperty("A")[0][1].GetDouble(),
                report.GetProperty("Q")[1][1].GetDouble(),
                report.GetProperty("C")[0][0].GetDouble(),
                report.GetProperty("R")[0][0].GetDouble(),
            ]
        );
        Assert.Equal(
            report.GetProperty("K")[0][0].GetDouble() * 9,
            report.GetProperty("variance")[0].GetDouble(),
            1e-9
        );
    }

    [Theory]
    [InlineData("[[1, 0.02], [0, 1]]", 0)]
    [InlineData("[[0.9, 0.02], [0, 0.9]]", 600)]
    public void Design_warns_of_scoo_far_from_zero(string a, double start)
    {
        string text =
            Matrices.Replace(
                "[[1, 0.02], [0, 1]]",
                $"{a}\nx0 = [{start}, 0]\nP0 = [[1, 0], [0, 1]]",
                StringComparison.Ordinal
            ) + "\nsuccess = 0.7\n[estimator]\nkind = \"scoo\"";
        Assert.Contains(
            "Use kind = \"robust\"",
            Assert.Single(Model.Parse(text).Design.Warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Emitting_refuses_to_overwrite_the_model_even_through_a_link()
    {
        using var scratch = new Scratch();
        string model = scratch.Write("m.toml", Preset);
        ToolResult result = Tool.Run(
            "design",
            model,
            "--emit-csharp",
            File.CreateSymbolicLink(scratch.PathOf("m.cs"), model).FullName
        );
        Assert.Equal((2, Preset), (result.ExitCode, File.ReadAllText(model)));
        Assert.Contains("would overwrite", result.Error, StringComparison.Ordinal);
    }
}
