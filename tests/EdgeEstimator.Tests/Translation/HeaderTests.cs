using System.Text.RegularExpressions;
using EdgeEstimator.Design;
using EdgeEstimator.Tests.Support;
using EdgeEstimator.Translation;

namespace EdgeEstimator.Tests.Translation;

/// <summary>What a user of a header meets.</summary>
public sealed class HeaderTests
{
    private const string Ranger = """
        period = "20 ms"
        plant = { kind = "constant-velocity", noise = 100 }
        """;

    [SkippableFact]
    public void Two_headers_share_a_program_in_C_and_in_Cpp_and_a_filter_can_be_copied()
    {
        Trials.SkipWithoutGcc();
        using var scratch = new Scratch();
        string mine = scratch.Write("Ranger.h", "// my own");
        ToolResult tool = Tool.Run("design", "hand", "--emit-c", mine, "--double");
        Assert.Equal(0, tool.ExitCode);
        Assert.Contains(Directory.GetFiles(scratch.Folder), path => File.ReadAllText(path) == "// my own");
        Assert.True(CHeader.IsGenerated(File.ReadLines(mine)));
        scratch.Write("Other.h", new CHeader(Model.Example("demo"), "Other").Text);
        string source = scratch.Write(
            "main.c",
            """
            #include "Ranger.h"
            #include "Other.h"
            #include "Ranger.h"
            #include <stdio.h>
            int main(void) {
                Ranger first, second;
                Other other, forgetful;
                Ranger_init(&first);
                Other_init(&other);
                Other_init(&forgetful);
                Other_reset(&forgetful);
                if (memcmp(&other, &forgetful, sizeof other) != 0) return 1;
                for (int at = 0; at < 40; at++) {
                    Ranger_update(&first, 500 + at + at % 3);
                    Other_update(&other, (float)(500 + at + at % 3));
                }
                second = first;
                memset(&first, 0xFF, sizeof first);
                printf("%d %d ", Ranger_update(&second, NAN) == EDGE_MISSING, Ranger_update(&second, 3000) == EDGE_REJECTED);
                printf("%.17g %.1f %f", Ranger_position(&second), (double)Other_state(&other, 0), Ranger_deviation(&second, 2));
            #ifdef __cplusplus
                EdgeEstimator::Other object;
                return object.is_stale() && object.update(7) == EDGE_OK && fabsf(object.position() - 7) < 0.01f ? 0 : 1;
            #endif
            }
            """
        );

        double[][] samples = [.. Enumerable.Range(0, 40).Select(at => new double[] { 500 + at + (at % 3) })];
        double position = Trials.OnDotNet(Model.Example("hand"), [.. samples, [double.NaN], [3000]])[^1].Results[0],
            other = Trials.OnDotNet(Model.Example("demo"), samples)[^1].Results[0];
        foreach (
            string[] language in (string[][])
                [
                    ["gcc", "-std=c99"],
                    ["g++", "-std=c++11", "-xc++"],
                ]
        )
        {
            Machine.Must(
                language[0],
                [.. language[1..], .. Machine.Strict, source, "-o", scratch.PathOf("main"), "-lm"]
            );
            Assert.Equal($"1 1 {position:G17} {other:F1} nan", Machine.Must(scratch.PathOf("main")));
        }
    }

    [SkippableTheory]
    [InlineData("hand", "values[1]")]
    [InlineData("imu", "values[1], values[2], values[3], values[4], values[5], values[6]")]
    public void An_update_with_the_elapsed_time_is_that_of_a_tracker(string name, string readings)
    {
        Trials.SkipWithoutGcc();
        (Model model, var random) = (Model.Example(name), new Random(1));
        double[][] samples =
        [
            .. Trials
                .Samples(model, 400)
                .Select(sample => (double[])[new[] { 0.0, 0.011, 0.027, 0.31 }[random.Next(4)], .. sample]),
        ];
        var tracker = new Tracker(model);
        using var program = new CProgram(
            Trials.Header(model, inDoubles: true),
            Machine.Host,
            "steps.c",
            $"-DELAPSED=Subject_update_after(&filter, values[0], {readings})"
        );
        foreach ((double[] sample, Answer answer) in samples.Zip(program.Steps(samples, 2)))
        {
            Assert.Equal((int)tracker.Update(sample[1..], TimeSpan.FromSeconds(sample[0]), null), answer.Outcome & 3);
            Assert.Equal(tracker.State(1), answer.Results[2], 1e-6);
        }
    }

    [SkippableTheory]
    [InlineData("untuned")]
    [InlineData("imu")]
    public void A_period_that_is_given_at_run_time_is_as_good_as_one_in_the_model(string name)
    {
        Trials.SkipWithoutChips();
        var slower = Model.Parse(Model.ExampleText(name).Replace("20 ms", "65 ms", StringComparison.Ordinal));
        double[][] samples = Trials.Samples(slower, 1000);
        string header = new CHeader(Model.Example(name), CProgram.Name, inDoubles: true, hasAnyPeriod: true).Text;
        using var program = new CProgram(header, Machine.Host, "steps.c", "-DPERIOD=0.065");

        // It is stale after as many samples as at the model's own period.
        static Answer Status(Answer answer) => answer with { Outcome = answer.Outcome & 3 };
        Trials.AssertSame(Trials.OnDotNet(slower, samples).Select(Status), program.Steps(samples, 2).Select(Status));
    }

    [Fact]
    public void The_Arduino_library_holds_what_the_translator_writes_today() =>
        Assert.All(ReadyHeaders.Names, name =>
            Assert.True(
                File.ReadAllText(Repository.PathOf($"hardware/arduino/src/{name}.h")) == ReadyHeaders.Text(name),
                "Run: dotnet run --project src/EdgeEstimator.Translation.Check -c Release -- hardware/arduino/src"
            )
        );

    [Fact]
    public void What_a_model_does_not_use_is_left_out()
    {
        string plain = File.ReadAllText(Repository.PathOf("hardware/arduino/src/AdaptiveFilter.h"));
        Assert.Contains("AdaptiveFilter_Hypothesis_Predict(", plain, StringComparison.Ordinal);
        Assert.DoesNotMatch("BlendDrift|Pdd|Circle_Wrap|IsFailureCode|malloc|double ", plain);
    }

    [SkippableFact]
    public void A_state_may_have_any_name_that_a_model_allows()
    {
        Trials.SkipWithoutGcc();
        string[] names =
        [
            "int",
            "state",
            "init",
            "core",
            "NAN",
            "nan",
            "a__b_",
            "round",
            "filter",
            "real",
            "Subject",
            "update_all",
        ];
        string Diagonal(double value) =>
            $"[{string.Join(", ", names.Select((_, row) => $"[{string.Join(", ", names.Select((_, column) => row == column ? value : 0))}]"))}]";
        var model = Model.Parse(
            $$"""
            period = "1 s"
            plant = { kind = "discrete", states = ["{{string.Join("\", \"", names)}}"], A = {{Diagonal(
                0.5
            )}}, Q = {{Diagonal(1)}} }
            sensor = { C = [[1{{string.Concat(Enumerable.Repeat(", 0", names.Length - 1))}}]], R = [[1]] }
            estimator = { kind = "kalman", gains = "online" }
            """
        );
        const string Arduino = "#include <math.h>\n#define round(x) ((long)(x))\n";
        using var scratch = new Scratch();
        string header = Trials.Header(model, inDoubles: false);
        Machine.Must(
            "g++",
            ["-std=c++11", .. Machine.Strict, "-fsyntax-only", scratch.Write("Subject.cpp", Arduino + header)]
        );
        Assert.Equal(names.Length, Regex.Count(header, @"float \w+_sd\(\) \{"));
    }

    [Theory]
    [InlineData("out/my-ranger.g.h", "my_ranger")]
    [InlineData("3d.h", "Filter3d")]
    [InlineData("*/ \"é.h", "Filter")]
    public void A_header_is_named_after_its_file(string path, string name) => Assert.Equal(name, CHeader.NameFor(path));

    [Theory]
    [InlineData("int")]
    [InlineData("math")]
    [InlineData("state")]
    [InlineData("a b")]
    public void A_name_that_C_has_another_use_for_is_refused(string name) =>
        Assert.Contains(
            name,
            Assert.Throws<InputException>(() => new CHeader(Model.Example("demo"), name)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("sensor = { noise = 1, range = [0, 4000] }", "^$")]
    [InlineData("sensor = { noise = 1, range = [0, 16777216] }", "stay within about ±[0-9.]+E")]
    [InlineData("sensor = { noise = 1e11 }", "needs more digits")]
    public void Design_warns_where_a_model_needs_more_digits(string sensor, string warning)
    {
        var model = Model.Parse($"{Ranger}\n{sensor}");
        Assert.Matches(warning, string.Concat(new CHeader(model, "F").Warnings));
    }

    [Theory]
    [InlineData("constant-velocity", "")]
    [InlineData("random-walk", ", range = [30000, 110000]")]
    public void Design_warns_where_floats_would_round_a_slow_filters_corrections_away(string kind, string range)
    {
        var model = Model.Parse(
            $"period = \"10 ms\"\nplant = {{ kind = \"{kind}\", noise = 0.02 }}\nsensor = {{ noise = 3{range} }}"
        );
        Assert.Contains("stay within about", string.Concat(new CHeader(model, "F").Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Double_needs_a_header_to_apply_to() => Assert.Equal(2, Tool.Run("design", "demo", "--double").ExitCode);
}
