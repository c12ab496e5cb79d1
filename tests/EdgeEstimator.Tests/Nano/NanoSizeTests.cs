using EdgeEstimator.Tests.Support;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Xunit.Abstractions;

namespace EdgeEstimator.Tests.Nano;

/// <summary>
/// nanoFramework finds byte code, names and signatures by 16-bit offsets, so each of those tables may hold 64 KB.
/// The file may hold more.
/// </summary>
public sealed class NanoSizeTests(ITestOutputHelper output)
{
    /// <summary>Warns in good time: past this, a family of estimators should move to an assembly of its own.</summary>
    private const int Budget = 56 << 10;

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_cores_byte_code_leaves_room_in_each_assembly(int assembly)
    {
        // The metadata processor keeps the code as it is, but for halving each four-byte token.
        static int Deployed(MethodBody body) =>
            body.CodeSize
            - (2 * body.Instructions.Count(instruction => instruction.Operand is MemberReference or string));
        using var core = ModuleDefinition.ReadModule(NanoClr.Assemblies[assembly]);
        Assert.InRange(
            core.GetTypes()
                .SelectMany(type => type.Methods)
                .Where(method => method.HasBody)
                .Sum(method => Deployed(method.Body)),
            1,
            Budget
        );
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1)]
    public void So_does_every_table_of_the_deployed_image(int assembly)
    {
        NanoClr.SkipUnlessInstalled();
        const int TablesAt = 40,
            Tables = 16,
            ByteCode = 13;
        using var scratch = new Scratch();
        byte[] image = File.ReadAllBytes(NanoClr.Convert(NanoClr.Assemblies[assembly], scratch));
        int[] starts =
        [
            .. Enumerable.Range(0, Tables).Select(table => BitConverter.ToInt32(image, TablesAt + (4 * table))),
        ];
        output.WriteLine($"{image.Length} bytes, of which {starts[ByteCode + 1] - starts[ByteCode]} are byte code");
        Assert.Equal(image.Length, starts[^1]);
        Assert.All(starts.Zip(starts.Skip(1), (start, end) => end - start), size => Assert.InRange(size, 0, Budget));
    }
}
