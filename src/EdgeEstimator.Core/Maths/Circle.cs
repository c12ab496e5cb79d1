namespace EdgeEstimator.Maths;

/// <summary>Arithmetic on quantities that wrap, such as angles.</summary>
public static class Circle
{
    /// <summary>Past this many turns no digit of the angle is left.</summary>
    /// <floats>1e7</floats>
    private const double MostTurns = 1e15;

    /// <summary>Adds or takes away whole turns until <c>start &lt;= value &lt; start + turn</c>.</summary>
    public static double Wrap(double value, double start, double turn)
    {
        double offset = value - start;
        if (offset < turn && -offset <= 0)
        {
            return value;
        }

        if (!(offset < turn * MostTurns && -offset < turn * MostTurns))
        {
            return start;
        }

        offset -= (long)(offset / turn) * turn;
        if (offset < 0)
        {
            offset += turn;
        }

        return offset < turn ? start + offset : start;
    }

    /// <summary>One value less another, the short way round if the turn is not 0.</summary>
    internal static double Difference(double value, double from, double turn) =>
        turn == 0 ? value - from : Wrap(value - from, -0.5 * turn, turn);
}
