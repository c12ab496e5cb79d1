using System.Globalization;
using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models.Expressions;

namespace EdgeEstimator.Design.Estimating.Nonlinear;

internal static class FunctionWriter
{
    /// <summary>Writes one line for each step, and returns the values and the Jacobian's rows.</summary>
    public static (Term[] Values, Term[][] Jacobian) Emit(
        this VectorFunction function,
        ClassWriter writer,
        Term[] variables
    )
    {
        var terms = new Term[function.StepCount];
        foreach ((int i, Node step) in function.Steps.Index())
        {
            terms[i] =
                step.Operation is { } operation
                    ? writer.Variable(
                        $"t{i}",
                        Term.Named(
                            string.Format(
                                CultureInfo.InvariantCulture,
                                operation.Code,
                                terms[step.A],
                                terms[step.B],
                                terms[step.C]
                            )
                        )
                    )
                : step.Variable is int variable ? variables[variable]
                : step.Constant.GetValueOrDefault();
        }

        Term[] results = [.. function.Results.Select(place => terms[place])];
        return (results[..function.Count], [.. results.Skip(function.Count).Chunk(function.StateCount)]);
    }
}
