namespace EdgeEstimator;

/// <summary>Tells usable readings from those that a model rules out beforehand. It applies to every channel.</summary>
public sealed class ReadingScreen
{
    /// <summary>No reading or input is this large, and squares of smaller ones cannot overflow.</summary>
    /// <floats>1e10</floats>
    internal const double Limit = 1e30;

    private readonly double _maximum;
    private readonly double _negatedMinimum;
    private readonly double[] _failureCodes;

    /// <summary>Most readings lie outside the span of the codes, and need no search.</summary>
    private readonly double _lowestCode = Limit,
        _highestCode = -Limit;

    /// <summary>Creates a screen that passes every finite reading of a sane size.</summary>
    public ReadingScreen()
        : this(-Limit, Limit, new double[0]) { }

    /// <summary>
    /// Creates a screen for a valid range, ends included, and the values that a sensor gives when it fails.
    /// </summary>
    public ReadingScreen(double minimum, double maximum, double[] failureCodes)
    {
        _maximum = maximum < Limit ? maximum : Limit;
        _negatedMinimum = -minimum < Limit ? -minimum : Limit;
        _failureCodes = failureCodes;
        foreach (double code in failureCodes)
        {
            _lowestCode = code < _lowestCode ? code : _lowestCode;
            _highestCode = -code < -_highestCode ? code : _highestCode;
        }
    }

    internal double Minimum => -_negatedMinimum;

    internal double Maximum => _maximum;

    internal double[] FailureCodes => _failureCodes;

    /// <summary>Whether an estimator may use the reading.</summary>
    public bool Accepts(double reading) =>
        reading <= _maximum
        && -reading <= _negatedMinimum
        && (!(reading <= _highestCode && _lowestCode <= reading) || !IsFailureCode(reading));

    /// <summary>
    /// Whether a value is finite and of a sane size. Only less-than is false for NaN on every runtime.
    /// </summary>
    internal static bool IsSane(double value) => value <= Limit && -value <= Limit;

    internal MissingCause Classify(double reading)
    {
        if (!IsSane(reading))
        {
            return MissingCause.Invalid;
        }

        if (IsFailureCode(reading))
        {
            return MissingCause.FailureCode;
        }

        return Accepts(reading) ? MissingCause.None : MissingCause.OutOfRange;
    }

    private bool IsFailureCode(double reading)
    {
        for (int i = 0; i < _failureCodes.Length; i++)
        {
            if (reading == _failureCodes[i])
            {
                return true;
            }
        }

        return false;
    }
}
