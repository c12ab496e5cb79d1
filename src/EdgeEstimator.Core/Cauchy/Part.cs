using EdgeEstimator.Linear;

namespace EdgeEstimator.Cauchy;

/// <summary>
/// A Gaussian of two coordinates, with a weight. Nothing else about it counts while that is zero. The second coordinate
/// is a multiple of the first and an independent rest, so that no variance is ever found by a subtraction.
/// </summary>
internal sealed class Part
{
    public double Weight;
    public double FirstMean;
    public double SecondMean;

    /// <summary>The first coordinate's variance.</summary>
    public double First;

    /// <summary>The multiple of the first coordinate that is in the second.</summary>
    public double Lean;

    /// <summary>The variance of what is left of the second.</summary>
    public double Rest;

    public double Covariance => Lean * First;

    public double Second => Rest + (Lean * Lean * First);

    public void CopyFrom(Part other)
    {
        Weight = other.Weight;
        FirstMean = other.FirstMean;
        SecondMean = other.SecondMean;
        First = other.First;
        Lean = other.Lean;
        Rest = other.Rest;
    }

    /// <summary>Adds noise of this variance along a direction.</summary>
    public void Widen(double variance, double first, double second)
    {
        double whole = First + (variance * first * first),
            gap = second - (Lean * first),
            share = FactoredCovariance.Divide(variance, whole);
        Rest += share == 0 ? variance * gap * gap : share * First * gap * gap;
        Lean += share * first * gap;
        First = whole;
    }

    /// <summary>Becomes the one Gaussian with the mean and covariance of this and another together.</summary>
    public void Absorb(Part other)
    {
        if (!(-other.Weight < 0))
        {
            return;
        }

        if (Weight == 0)
        {
            CopyFrom(other);
            return;
        }

        double kept = Weight / (Weight + other.Weight),
            share = other.Weight / (Weight += other.Weight),
            across = other.FirstMean - FirstMean,
            along = other.SecondMean - SecondMean;
        FirstMean += share * across;
        SecondMean += share * along;
        First *= kept;
        Rest = (kept * Rest) + (share * other.Rest);
        Widen(share * other.First, 1, other.Lean);
        Widen(kept * share, across, along);
    }

    /// <summary>Applies a matrix, given row by row.</summary>
    public void Map(double[] map)
    {
        if (Weight == 0)
        {
            return;
        }

        double mean = (map[0] * FirstMean) + (map[1] * SecondMean),
            first = First,
            lean = Lean,
            rest = Rest;
        SecondMean = (map[2] * FirstMean) + (map[3] * SecondMean);
        FirstMean = mean;
        First = Lean = Rest = 0;
        Widen(first, map[0] + (map[1] * lean), map[2] + (map[3] * lean));
        Widen(rest, map[1], map[3]);
    }
}
