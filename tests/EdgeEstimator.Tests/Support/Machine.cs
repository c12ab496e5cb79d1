namespace EdgeEstimator.Tests.Support;

/// <summary>Something that runs C: its compiler, and the command that a program's path is given to.</summary>
internal sealed record Machine(string Compiler, string[] Flags, Func<string, string[]> Command)
{
    public static readonly string[] Strict = ["-Wall", "-Wextra", "-Wdouble-promotion", "-Werror", "-pedantic"];

    private static readonly Lazy<string> Simulator = new(BuildSimulator);

    public static Machine Host { get; } = new("gcc", ["-O1"], program => [program]);

    public static Machine Sanitized { get; } =
        Host with
        {
            Flags = ["-O1", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"],
        };

    /// <summary>It counts cycles.</summary>
    public static Machine Uno { get; } =
        new("avr-gcc", ["-mmcu=atmega328p", "-Os", "-flto"], program => [Simulator.Value, program, "--spare"]);

    /// <summary>It counts instructions.</summary>
    public static Machine CortexM4 { get; } =
        new(
            "arm-none-eabi-gcc",
            "-mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -Os -flto --specs=nano.specs --specs=nosys.specs -Wl,--section-start=.vectors=0".Split(
                ' '
            ),
            program =>
                [
                    .. "qemu-system-arm -M mps2-an386 -icount shift=10 -no-reboot -display none -monitor none -nic none -serial stdio -kernel".Split(
                        ' '
                    ),
                    program,
                ]
        );

    /// <summary>The command for an Uno whose serial port is the standard input and output.</summary>
    public static string[] UnoWithSerialPort(string program) => [Simulator.Value, program];

    public static string SourceOf(string name) => Repository.PathOf($"tests/chips/{name}");

    /// <summary>Runs a compiler or another tool, which must succeed, and gives what it printed.</summary>
    public static string Must(string program, params IEnumerable<string> arguments) =>
        Tool.Finish(Tool.StartProgram(program, [.. arguments])) is var result && result.ExitCode == 0
            ? result.Output + result.Error
            : throw new InvalidOperationException($"{program} failed:\n{result.Output}{result.Error}");

    private static string BuildSimulator()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "uno");
        Must("gcc", "-O2", "-Wall", "-Wextra", "-Werror", SourceOf("uno.c"), "-o", path, "-lsimavr", "-lm");
        return path;
    }
}
