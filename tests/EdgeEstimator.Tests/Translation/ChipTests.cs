using System.Text.RegularExpressions;
using EdgeEstimator.Design;
using EdgeEstimator.Hil;
using EdgeEstimator.Logs;
using EdgeEstimator.Tests.Support;

namespace EdgeEstimator.Tests.Translation;

/// <summary>The headers and the Arduino library on emulated chips, with the real tool at the other end of the wire.</summary>
public sealed class ChipTests
{
    [SkippableTheory]
    [MemberData(nameof(Trials.EveryModel), MemberType = typeof(Trials))]
    public void Four_compilers_take_every_header_as_C_and_as_Cpp_without_a_warning(string name)
    {
        Trials.SkipWithoutChips();
        using var scratch = new Scratch();
        string[] languages = ["-xc -std=c99", "-xc++ -std=c++11"];
        foreach (bool inDoubles in new[] { false, true })
        {
            scratch.Write("Subject.h", Trials.Header(Trials.ModelOf(name), inDoubles));

            // An AVR has no doubles, and no struct over 32 kB, as these models need.
            bool suitsAvr = !inDoubles && name is not ("cauchy-cart" or "two-carts" or "two-carts-printed");
            string[] compilers =
            [
                "gcc -O2",
                "clang -O0",
                "arm-none-eabi-gcc -mcpu=cortex-m4 -Os",
                .. suitsAvr ? ["avr-gcc -mmcu=atmega2560 -Os"] : Array.Empty<string>(),
            ];
            foreach (
                string[] command in compilers.SelectMany(compiler =>
                    languages.Select(language => $"{compiler} {language}".Split(' '))
                )
            )
            {
                Assert.Equal(
                    "",
                    Machine.Must(
                        command[0],
                        [
                            .. command[1..],
                            .. Machine.Strict,
                            $"-I{scratch.Folder}",
                            "-S",
                            "-o",
                            scratch.PathOf("out"),
                            scratch.Write("use", Use),
                        ]
                    )
                );
            }
        }
    }

    /// <summary>An int has 16 bits there, and tables lie in flash.</summary>
    [SkippableTheory]
    [InlineData("demo")]
    [InlineData("as5600")]
    [InlineData("hand")]
    [InlineData("imu")]
    [InlineData("scoo-far-target")]
    [InlineData("pendulum")]
    public void An_Uno_follows_dotnet_even_after_more_lost_samples_than_its_int_can_count(string name)
    {
        Trials.SkipWithoutChips();
        Model model = Model.Example(name);
        double[][] samples = Trials.Samples(model, 1500);
        using var program = new CProgram(Trials.Header(model, inDoubles: false), Machine.Uno);
        Assert.InRange(
            Trials.ShareApart(Trials.OnDotNet(model, samples), program.Steps(samples, 2)),
            0,
            FloatTolerance.OfSamples
        );
        if (name == "demo")
        {
            Answer[] coasting = program.Steps([.. samples, .. Enumerable.Repeat<double[]>([double.NaN], 70_000)], 2);
            Assert.All(coasting[1600..], answer =>
                Assert.Equal((int)SampleStatus.Missing | HilFrame.Stale, answer.Outcome)
            );
        }
    }

    [SkippableTheory]
    [InlineData("demo", false)]
    [InlineData("hand", false)]
    [InlineData("imu", false)]
    [InlineData("mpu6050", false)]
    [InlineData("gps", false)]
    [InlineData("uwb", false)]
    [InlineData("uwb", true)]
    [InlineData("hand", true)]
    [InlineData("imu", true)]
    [InlineData("two-rangers", true)]
    [InlineData("pushed-cart", true)]
    [InlineData("pendulum", true)]
    [InlineData("cauchy-cart", true)]
    public void Hil_agrees_with_a_Cortex_M4(string name, bool inDoubles)
    {
        Trials.SkipWithoutChips();
        using var program = new CProgram(Trials.Header(Model.Example(name), inDoubles), Machine.CortexM4, "answer.c");
        using var board = new Board(program.Command);
        ToolResult hil = Tool.Run("hil", board.Port, "--model", name, "--samples", "300");
        Assert.True(hil.ExitCode == 0, hil.Error);
        Assert.Equal(inDoubles, !hil.Error.Contains("floats", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void The_HC_SR04_example_follows_its_target_on_an_Uno() => RunExample("Hcsr04", "untuned", 150, lines =>
        {
            Assert.All(lines.Where(line => line.Time > 3), line =>
                Assert.Equal(500 + (50 * line.Time), line.Number("position"), 15.0)
            );
            Assert.Contains(lines, line => line.Cause == MissingCause.NoTarget);
            Assert.Contains(lines, line => line.Status == SampleStatus.Rejected);
        });

    [SkippableFact]
    public void The_MPU_6050_example_follows_its_roll_on_an_Uno_and_wakes_the_chip_after_a_loose_wire() =>
        RunExample("Mpu6050", "imu", 400, lines =>
        {
            Assert.All(lines.Where(line => line.Time > 7), line =>
                Assert.Equal(30 * Math.Sin(line.Time + 0.025), line.Number("roll"), 1.5)
            );
            Assert.Contains(lines, line => line.Cause == MissingCause.BusError);
            Assert.InRange(lines[^1].Time / lines[^1].Sequence, 0.025, 0.028);
        });

    [SkippableFact]
    public void The_sketch_in_the_README_builds()
    {
        Trials.SkipWithoutChips();
        using var scratch = new Scratch();
        string sketch = Regex
            .Match(File.ReadAllText(Repository.PathOf("README.md")), "```cpp\n(.*?)```", RegexOptions.Singleline)
            .Groups[1]
            .Value;
        Assert.True(File.Exists(Build(scratch.Write("Sketch.ino", sketch), scratch)));
    }

    private const string Use = """
        #include "Subject.h"
        Subject_real use(Subject *filter, const Subject_real *values, int state);
        Subject_real use(Subject *filter, const Subject_real *values, int state) {
            if (state < 0) Subject_init(filter);
            if (Subject_update_all(filter, values, values) == EDGE_RESET) Subject_reset(filter);
            return Subject_state(filter, state) + Subject_deviation(filter, state);
        }

        """;

    private static void RunExample(string example, string model, int samples, Action<TelemetryLine[]> check)
    {
        Trials.SkipWithoutChips();
        using var scratch = new Scratch();
        using var board = new Board(
            Machine.UnoWithSerialPort(
                Build(Repository.PathOf($"hardware/arduino/examples/{example}/{example}.ino"), scratch)
            )
        );
        ToolResult monitor = Tool.Run(
            "monitor",
            board.Port,
            "--samples",
            $"{samples}",
            "--record",
            scratch.PathOf("log")
        );
        Assert.Contains("0 lines lost, 0 corrupt", monitor.Error, StringComparison.Ordinal);
        check([.. monitor.Lines.Select(line => TelemetryLine.Parse(line)!)]);
        Assert.Equal(samples + 1, Tool.Run("replay", scratch.PathOf("log"), "--model", model).Lines.Length);
        ToolResult hil = Tool.Run("hil", board.Port, "--model", model, "--samples", "300");
        Assert.True(hil.ExitCode == 0, hil.Error);
    }

    /// <summary>Builds a sketch as the Arduino IDE does, with no warning from the sketch or the library.</summary>
    private static string Build(string sketch, Scratch scratch)
    {
        string libraries = Directory.CreateDirectory(scratch.PathOf("libraries")).FullName,
            built = Directory.CreateDirectory(scratch.PathOf("built")).FullName;
        Directory.CreateSymbolicLink(Path.Combine(libraries, "EdgeEstimator"), Repository.PathOf("hardware/arduino"));
        string printed = Machine.Must(
            "arduino-builder",
            [
                .. "-hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin -fqbn arduino:avr:uno -warnings all".Split(
                    ' '
                ),
                // Debian's Arduino core asks its compiler for a constant that this one hides from C++.
                "-prefs=compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__",
                $"-libraries={libraries}",
                $"-build-path={built}",
                sketch,
            ]
        );
        Assert.DoesNotMatch(@"(?m)^(?!/usr/).*warning", printed);
        return Path.Combine(built, Path.GetFileName(sketch) + ".elf");
    }
}
