namespace EdgeEstimator.Design.Estimating.CodeGeneration;

/// <summary>Writes an estimator that is one of the core's classes, with a model's numbers in its constructor.</summary>
internal static class ConstructorClass
{
    /// <summary>
    /// The arguments are given line by line. The statement ends the constructor, and further members follow it.
    /// </summary>
    public static void Write(
        CodeWriter code,
        string className,
        ModelInfo info,
        string baseClass,
        IReadOnlyList<string> arguments,
        string? statement = null,
        Action? members = null
    )
    {
        code.Summary(
            $"Estimates {string.Join(", ", Enumerable.Range(0, info.StateCount).Select(info.Name))} from one sample every {info.PeriodMicroseconds} microseconds."
        );
        code.Block($"public sealed class {className} : {baseClass}", () =>
        {
            code.Summary("Creates an estimator that has seen no sample yet.");
            code.Line($"public {className}()");
            code.Line("    : base(");
            foreach (string argument in arguments.SkipLast(1))
            {
                code.Line($"        {argument},");
            }

            code.Block($"        {arguments[^1]})", () =>
            {
                if (statement is not null)
                {
                    code.Line(statement);
                }
            });
            members?.Invoke();
        });
    }

    /// <summary>Writes a property for each state.</summary>
    public static void WriteStates(CodeWriter code, ModelInfo info)
    {
        for (int i = 0; i < info.StateCount; i++)
        {
            code.Summary($"The estimate of {info.Name(i)}.");
            code.Line($"public double Estimated{SourceFile.PascalCase(info.Name(i))} => State({i});");
        }
    }
}
