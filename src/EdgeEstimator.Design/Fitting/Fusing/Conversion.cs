using EdgeEstimator.Design.Fitting.OneSensor;

namespace EdgeEstimator.Design.Fitting.Fusing;

/// <summary>The factor that puts a sensor's sign and unit right, and what the user is told was wrong.</summary>
internal sealed record Conversion(double Factor, string? Mistake)
{
    public static readonly Conversion None = new(1, null);

    /// <summary>A slope within this share of a known factor is that factor.</summary>
    private const double Tolerance = 0.12;

    /// <summary>A sensor within this factor of the first is badly calibrated, and measures the same thing.</summary>
    private const double Miscalibrated = 1.5;

    private static readonly (double Factor, string Units)[] Known =
    [
        (1, ""),
        (180 / Math.PI, "radians and degrees"),
        (1000, "metres and millimetres"),
        (100, "metres and centimetres"),
        (10, "centimetres and millimetres"),
        (9.80665, "g and m/s^2"),
        (9806.65, "g and mm/s^2"),
        (980.665, "g and cm/s^2"),
        (6, "rpm and deg/s"),
        (3.6, "m/s and km/h"),
        (2.54, "inches and centimetres"),
        (25.4, "inches and millimetres"),
        (3.28084, "metres and feet"),
    ];

    /// <summary>Whether the factor is one between two usual units, or near 1.</summary>
    public bool IsKnown { get; private init; } = true;

    /// <summary>A few per cent may be the first sensor's error, unless the relation is to exact values.</summary>
    public static Conversion Of(Relation relation, bool isExact)
    {
        if (relation.Explained < Relation.Clear)
        {
            return None;
        }

        double size = Math.Abs(relation.Slope);
        (double known, string units) = Known
            .Concat(Known.Select(pair => (Factor: 1 / pair.Factor, pair.Units)))
            .MinBy(pair => Math.Abs(Math.Log(size / pair.Factor)));

        // The first sensor's errors may go with the motion, as a barometer's do at speed, and so bend the slope.
        double bent = isExact ? 0 : Math.Sqrt(relation.Left);
        bool isKnown = Math.Abs(Math.Log(size / known)) < Math.Max(Tolerance, relation.SlopeDoubt + bent);
        bool isOffScale = isExact && Math.Abs(Math.Log(size / known)) > Math.Max(relation.SlopeDoubt, 0.002);
        double factor = Math.Sign(relation.Slope) * (isKnown && !isOffScale ? known : FittedModel.Round(size, 4));
        bool isMiscalibrated = !isKnown && Math.Abs(Math.Log(size)) < Math.Log(Miscalibrated);
        string? unit = isMiscalibrated ? "another scale"
            : !isKnown ? "another unit"
            : known != 1 ? $"another unit, as with {units}"
            : null,
            sign = factor < 0 ? "the wrong sign" : null;
        return new Conversion(factor, sign is not null && unit is not null ? $"{sign} and {unit}" : sign ?? unit)
        {
            IsKnown = isKnown || isMiscalibrated,
        };
    }
}
