using EdgeEstimator.Design.Fitting.Sorting;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// Scores a filter by how well it foretells good readings some rows ahead. One step ahead, a filter that chases a
/// sensor's wandering error does as well as one that sees through it. Further ahead that error has died away, and
/// only the motion is left.
/// </summary>
internal sealed class Forecasts
{
    /// <summary>The error is taken stretch by stretch, so that a quiet one counts as much as a wild one.</summary>
    private const int StretchRows = 300;

    private readonly Series _clean;
    private readonly int[] _targets;
    private readonly double[] _seconds;
    private readonly double _leastError;

    /// <param name="clean">The log as hindsight sorted it.</param>
    /// <param name="scored">The rows that count.</param>
    /// <param name="nearest">The fewest rows ahead.</param>
    /// <param name="farthest">
    /// The most. Each row has its own lead between the two, so that no vibration falls in step with it.
    /// </param>
    /// <param name="noise">The deviation of a good reading.</param>
    public Forecasts(Series clean, bool[] scored, int nearest, int farthest, double noise)
    {
        _clean = clean;
        _leastError = 0.01 * noise * noise;
        _targets = new int[clean.Count];
        _seconds = new double[clean.Count];
        for (int row = 0; row < clean.Count; row++)
        {
            int target = row + nearest + (row % (farthest - nearest + 1));
            if (
                target < clean.Count
                && scored[target]
                && !clean.Breaks.AsSpan(row + 1, target - row).Contains(true)
                && (scored[row] || double.IsNaN(clean.Readings[row]))
            )
            {
                // Across an outage no filter can foretell anything, and its error would drown the rest.
                double seconds = clean.Intervals[(row + 1)..(target + 1)].Sum();
                (_targets[row], _seconds[row]) =
                    seconds < 2 * (farthest + 2) * clean.Period ? (target, seconds) : (0, 0);
            }
        }
    }

    /// <summary>Begins to score one run of a filter.</summary>
    public Tally Begin() => new(this);

    internal sealed class Tally(Forecasts forecasts)
    {
        private double _logs;
        private double _squares;
        private int _inStretch;
        private int _count;

        /// <summary>The sum, over all forecasts, of the logarithm of their stretch's rms error.</summary>
        public double LogError => _logs + StretchLogs;

        /// <summary>The geometric mean of the stretches' rms errors.</summary>
        public double Error => Math.Exp(LogError / Math.Max(_count, 1));

        private double StretchLogs =>
            _inStretch == 0 ? 0 : 0.5 * _inStretch * Math.Log((_squares / _inStretch) + forecasts._leastError);

        /// <summary>
        /// The seconds for which a row's estimate is to foretell the reading; null if it is not asked to.
        /// </summary>
        public double? Lead(int row) => forecasts._targets[row] == 0 ? null : forecasts._seconds[row];

        public void Add(int row, double forecast)
        {
            double error = forecasts._clean.Readings[forecasts._targets[row]] - forecast;
            _squares += error * error;
            _count++;
            if (++_inStretch == StretchRows)
            {
                (_logs, _squares, _inStretch) = (LogError, 0, 0);
            }
        }
    }
}
