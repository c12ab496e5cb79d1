namespace EdgeEstimator.Nonlinear;

/// <summary>
/// x' = f(x, u) + w and y = h(x) + v, with their derivatives. The methods run in every step, so they should not
/// allocate or throw. They may give NaN where the model does not hold, which the observer reports as divergence.
/// </summary>
public abstract class NonlinearPlant
{
    /// <summary>Writes f(x, u), and ∂f/∂x row by row.</summary>
    public abstract void Advance(double[] state, double[] inputs, double[] nextState, double[] jacobian);

    /// <summary>Writes h(x), and ∂h/∂x row by row.</summary>
    public abstract void Measure(double[] state, double[] readings, double[] jacobian);
}
