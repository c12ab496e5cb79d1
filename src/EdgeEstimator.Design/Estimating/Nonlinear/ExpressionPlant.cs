using EdgeEstimator.Design.Models;
using EdgeEstimator.Nonlinear;

namespace EdgeEstimator.Design.Estimating.Nonlinear;

/// <summary>A plant and sensor given by a model file's expressions.</summary>
internal sealed class ExpressionPlant(Equations equations) : NonlinearPlant
{
    private readonly double[] _scratch = new double[Math.Max(equations.F.StepCount, equations.H.StepCount)];

    public override void Advance(double[] state, double[] inputs, double[] nextState, double[] jacobian) =>
        equations.F.Evaluate(state, inputs, _scratch, nextState, jacobian);

    public override void Measure(double[] state, double[] readings, double[] jacobian) =>
        equations.H.Evaluate(state, [], _scratch, readings, jacobian);
}
