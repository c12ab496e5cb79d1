using System.Diagnostics;
using System.Globalization;

namespace EdgeEstimator.Tests.Support;

/// <summary>What an estimator said after one sample, and the work that it took.</summary>
/// <param name="Outcome">The status and flags, as hil has them.</param>
/// <param name="Results">Each state, followed by its deviation.</param>
/// <param name="Work">Cycles or instructions, where the machine counts them.</param>
internal sealed record Answer(int Outcome, double[] Results, uint Work = 0)
{
    public static Answer Of(SampleStatus status, Estimator estimator) =>
        new(
            EdgeEstimator.Hil.HilFrame.Outcome(status, estimator),
            [
                .. Enumerable
                    .Range(0, estimator.Info.StateCount)
                    .SelectMany(state => new[] { estimator.State(state), estimator.Deviation(state) }),
            ]
        );
}

/// <summary>One of the programs in tests/chips, compiled with a header that is named Subject. A warning fails it.</summary>
internal sealed class CProgram : IDisposable
{
    public const string Name = "Subject";

    private readonly Scratch _scratch = new();
    private readonly Machine _machine;
    private readonly bool _inDoubles;

    public CProgram(string header, Machine machine, string source = "steps.c", params string[] flags)
    {
        (_machine, _inDoubles) = (machine, header.Contains($"typedef double {Name}_real;", StringComparison.Ordinal));
        _scratch.Write($"{Name}.h", header);
        Machine.Must(
            machine.Compiler,
            [
                "-std=c99",
                .. Machine.Strict,
                .. machine.Flags,
                .. flags,
                $"-I{_scratch.Folder}",
                $"-I{Repository.PathOf("hardware/arduino/src")}",
                Machine.SourceOf(source),
                "-o",
                Path,
                "-lm",
            ]
        );
    }

    public string Path => _scratch.PathOf("program");

    public string[] Command => _machine.Command(Path);

    /// <summary>What the last run wrote to its standard error.</summary>
    public string Remarks { get; private set; } = "";

    /// <summary>In bytes. RAM leaves out the stack.</summary>
    public (int Flash, int Ram) Size()
    {
        int[] sizes =
        [
            .. Machine
                .Must(_machine.Compiler.Replace("gcc", "size", StringComparison.Ordinal), Path)
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)[6..9]
                .Select(size => int.Parse(size, CultureInfo.InvariantCulture)),
        ];
        return (sizes[0] + sizes[1], sizes[1] + sizes[2]);
    }

    /// <summary>Gives steps.c each sample's readings and inputs.</summary>
    public Answer[] Steps(IReadOnlyList<double[]> samples, int states)
    {
        using var output = new BinaryReader(
            Run(input =>
            {
                input.Write(samples.Count);
                foreach (double value in samples.SelectMany(sample => sample))
                {
                    input.Write(_inDoubles ? BitConverter.GetBytes(value) : BitConverter.GetBytes((float)value));
                }
            })
        );
        Answer Read()
        {
            (uint work, int outcome) = (output.ReadUInt32(), output.ReadByte());
            return new(
                outcome,
                [
                    .. Enumerable
                        .Range(0, 2 * states)
                        .Select(_ => _inDoubles ? output.ReadDouble() : output.ReadSingle()),
                ],
                work
            );
        }

        return [.. samples.Select(_ => Read())];
    }

    public MemoryStream Run(Action<BinaryWriter> write)
    {
        var (input, output) = (new MemoryStream(), new MemoryStream());
        write(new BinaryWriter(input));
        using Process process = Tool.StartProgram(Command[0], Command[1..]);
        Task reading = process.StandardOutput.BaseStream.CopyToAsync(output);
        Task<string> remarks = process.StandardError.ReadToEndAsync();
        _ = process.StandardInput.BaseStream.WriteAsync(input.ToArray()).AsTask();
        if (!process.WaitForExit(Tool.Patience))
        {
            process.Kill();
        }

        reading.Wait();
        (Remarks, output.Position) = (remarks.Result, 0);
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"The program failed:\n{Remarks}");
    }

    public void Dispose() => _scratch.Dispose();
}
