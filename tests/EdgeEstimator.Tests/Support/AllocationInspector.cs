using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EdgeEstimator.Tests.Support;

/// <summary>Finds everything reachable from a step that allocates on nanoFramework, by reading the IL.</summary>
internal sealed class AllocationInspector : IDisposable
{
    /// <summary>Library methods that are native code in the interpreter and make no object.</summary>
    private static readonly string[] HarmlessCalls =
    [
        "System.Int64 System.BitConverter::DoubleToInt64Bits(System.Double)",
        "System.Double System.BitConverter::Int64BitsToDouble(System.Int64)",
        "System.Void System.Array::Copy(System.Array,System.Int32,System.Array,System.Int32,System.Int32)",
        "System.Boolean System.Double::IsNaN(System.Double)",
    ];

    private static readonly Code[] AllocatingCodes =
    [
        Code.Newobj,
        Code.Newarr,
        Code.Box,
        Code.Ldstr,
        Code.Ldftn,
        Code.Ldvirtftn,
        Code.Ldtoken,
        Code.Throw,
        Code.Localloc,
    ];

    private readonly DefaultAssemblyResolver _resolver = new();
    private readonly ModuleDefinition[] _modules;

    /// <param name="images">Assemblies compiled for nanoFramework, to inspect together with the core.</param>
    public AllocationInspector(params byte[][] images)
    {
        Array.ForEach(_resolver.GetSearchDirectories(), _resolver.RemoveSearchDirectory);
        _resolver.AddSearchDirectory(Path.GetDirectoryName(NanoClr.Assemblies[^1]));
        _resolver.AddSearchDirectory(Path.GetDirectoryName(NanoClr.CoreLibrary));
        var parameters = new ReaderParameters { AssemblyResolver = _resolver };
        _modules =
        [
            .. images
                .Concat(NanoClr.Assemblies.Select(File.ReadAllBytes))
                .Select(image => ModuleDefinition.ReadModule(new MemoryStream(image), parameters)),
        ];
    }

    /// <summary>The full names of the methods inspected by the last search.</summary>
    public HashSet<string> Reached { get; } = [];

    private IEnumerable<MethodDefinition> Methods =>
        _modules.SelectMany(module => module.GetTypes()).SelectMany(type => type.Methods);

    /// <summary>
    /// Searches from the methods with these "Type.Method" names, into every override and implementation.
    /// </summary>
    public List<string> FindAllocations(params string[] roots)
    {
        var findings = new List<string>();
        var waiting = new Stack<MethodDefinition>(
            Methods.Where(method => roots.Contains($"{method.DeclaringType.Name}.{method.Name}"))
        );
        Assert.All(roots, root =>
            Assert.Contains(waiting, method => $"{method.DeclaringType.Name}.{method.Name}" == root)
        );
        Reached.Clear();
        while (waiting.TryPop(out MethodDefinition? method))
        {
            // That one allocates only to refuse a caller's mistake.
            if (method.Name == "RequireSample" || !Reached.Add(method.FullName))
            {
                continue;
            }

            IEnumerable<MethodDefinition> overrides = method.IsVirtual
                ? Methods.Where(other => other.IsVirtual && Signature(other) == Signature(method))
                : [];
            foreach (MethodDefinition next in overrides.Concat(method.HasBody ? Inspect(method, findings) : []))
            {
                waiting.Push(next);
            }
        }

        return findings;
    }

    public void Dispose()
    {
        Array.ForEach(_modules, module => module.Dispose());
        _resolver.Dispose();
    }

    private static string Signature(MethodDefinition method) =>
        $"{method.Name[(method.Name.LastIndexOf('.') + 1)..]}({string.Join(',', method.Parameters.Select(parameter => parameter.ParameterType.FullName))})";

    /// <summary>The interpreter keeps every struct on the heap, and clones it whenever it is loaded.</summary>
    private static bool IsStruct(TypeReference type) => type.IsValueType && !type.IsPrimitive && !type.Resolve().IsEnum;

    private static List<MethodDefinition> Inspect(MethodDefinition method, List<string> findings)
    {
        var callees = new List<MethodDefinition>();
        IEnumerable<TypeReference> held = method
            .Body.Variables.Select(local => local.VariableType)
            .Concat(method.Parameters.Select(parameter => parameter.ParameterType))
            .Concat(
                method
                    .Body.Instructions.Select(instruction =>
                        (instruction.Operand as FieldReference)?.FieldType ?? instruction.Operand as TypeReference
                    )
                    .OfType<TypeReference>()
            )
            .Append(method.ReturnType);
        findings.AddRange(held.Where(IsStruct).Select(type => $"{method.FullName} holds the struct {type.Name}"));
        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (AllocatingCodes.Contains(instruction.OpCode.Code))
            {
                findings.Add($"{method.FullName} has {instruction.OpCode.Name}");
            }
            else if (instruction.Operand is MethodReference callee && callee.DeclaringType.Scope.Name != "mscorlib")
            {
                callees.Add(callee.Resolve());
            }
            else if (instruction.Operand is MethodReference library && !HarmlessCalls.Contains(library.FullName))
            {
                findings.Add($"{method.FullName} calls {library.FullName}");
            }
        }

        return callees;
    }
}
