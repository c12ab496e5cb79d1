namespace EdgeEstimator.Design;

/// <summary>How one nonlinear observer settles: a number for each of the first steps of a run.</summary>
public sealed class StepCurves
{
    internal StepCurves(
        string estimator,
        double[] variance,
        double[] meanSquare,
        (double[] Least, double[] Most) bounds
    ) =>
        (Estimator, Variance, MeanSquare, LowerBound, UpperBound) = (
            estimator,
            variance,
            meanSquare,
            bounds.Least,
            bounds.Most
        );

    /// <summary>The estimator's name.</summary>
    public string Estimator { get; }

    /// <summary>The variance that it reports, as a mean over the runs in which it gave one.</summary>
    public IReadOnlyList<double> Variance { get; }

    /// <summary>The mean of its squared errors in the same runs.</summary>
    public IReadOnlyList<double> MeanSquare { get; }

    /// <summary>
    /// The least variance that it can report while it gets every reading, and its estimate stays in the plant's domain.
    /// </summary>
    public IReadOnlyList<double> LowerBound { get; }

    /// <summary>The greatest.</summary>
    public IReadOnlyList<double> UpperBound { get; }
}
