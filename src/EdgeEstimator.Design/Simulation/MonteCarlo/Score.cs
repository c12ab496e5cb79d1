namespace EdgeEstimator.Design.Simulation.MonteCarlo;

/// <summary>How one contender did over some runs.</summary>
internal sealed class Score(Contender contender, Scenario scenario)
{
    private readonly int[] _places = scenario.PlacesOf(contender.Model.Info);
    private readonly ErrorTally[] _errors =
    [
        .. Enumerable.Range(0, contender.Model.Info.StateCount).Select(_ => new ErrorTally()),
    ];
    private readonly double[] _lastErrors = new double[contender.Model.Info.StateCount];
    private long _runs;
    private long _flaggedRuns;
    private bool _flagged;

    public string Name => contender.Name;

    /// <summary>Each quantity that the truth has too.</summary>
    public IEnumerable<(string Name, ErrorTally Errors)> Quantities =>
        _errors
            .Index()
            .Where(pair => _places[pair.Index] >= 0)
            .Select(pair => (contender.Model.Info.Name(pair.Index), pair.Item));

    /// <summary>The share of runs in which the estimator raised its fault or divergence flag.</summary>
    public double FlaggedShare => (double)_flaggedRuns / _runs;

    public void Add(int sample, Estimator estimator, double[] truth, bool inGap)
    {
        _flagged |= estimator.HasFault;
        for (int i = 0; i < _errors.Length && sample >= scenario.FirstScored; i++)
        {
            if (_places[i] >= 0)
            {
                double error = scenario.Error(estimator.State(i), truth, _places[i]);
                _errors[i].Add(error, estimator.Deviation(i), inGap);
                if (
                    scenario.Outage.Length > 0
                    && sample - scenario.Outage.Start == scenario.Outage.Length
                    && sample > scenario.FirstScored
                )
                {
                    _errors[i].AddReturn(error - _lastErrors[i]);
                }

                _lastErrors[i] = error;
            }
        }
    }

    public void EndRun()
    {
        _runs++;
        _flaggedRuns += _flagged ? 1 : 0;
        _flagged = false;
    }

    public void Add(Score other)
    {
        _runs += other._runs;
        _flaggedRuns += other._flaggedRuns;
        foreach ((ErrorTally mine, ErrorTally theirs) in _errors.Zip(other._errors))
        {
            mine.Add(theirs);
        }
    }
}
