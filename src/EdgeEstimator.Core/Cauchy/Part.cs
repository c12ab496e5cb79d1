namespace EdgeEstimator.Cauchy;

/// <summary>A Gaussian of two coordinates, with a weight. Nothing else about it counts while that is zero.</summary>
internal sealed class Part
{
    public double Weight;
    public double FirstMean;
    public double SecondMean;

    /// <summary>The two variances, and the covariance.</summary>
    public double First,
        Second,
        Covariance;

    /// <summary>Becomes the one Gaussian with the mean and covariance of this and another together.</summary>
    public void Absorb(
        double weight,
        double firstMean,
        double secondMean,
        double first,
        double covariance,
        double second
    )
    {
        if (!(-weight < 0))
        {
            return;
        }

        if (Weight == 0)
        {
            FirstMean = SecondMean = First = Second = Covariance = 0;
        }

        double kept = Weight / (Weight + weight),
            share = weight / (Weight += weight),
            across = firstMean - FirstMean,
            along = secondMean - SecondMean;
        FirstMean += share * across;
        SecondMean += share * along;
        First = (kept * (First + (share * across * across))) + (share * first);
        Covariance = (kept * (Covariance + (share * across * along))) + (share * covariance);
        Second = (kept * (Second + (share * along * along))) + (share * second);
    }

    /// <summary>Applies a matrix, given row by row.</summary>
    public void Map(double[] map)
    {
        if (Weight == 0)
        {
            return;
        }

        double mean = (map[0] * FirstMean) + (map[1] * SecondMean),
            left = (map[0] * First) + (map[1] * Covariance),
            right = (map[0] * Covariance) + (map[1] * Second);
        SecondMean = (map[2] * FirstMean) + (map[3] * SecondMean);
        FirstMean = mean;
        Second = Maths.PortableMath.Abs(
            (map[2] * ((map[2] * First) + (2 * map[3] * Covariance))) + (map[3] * map[3] * Second)
        );
        First = Maths.PortableMath.Abs((left * map[0]) + (right * map[1]));
        Covariance = (left * map[2]) + (right * map[3]);
    }
}
