namespace EdgeEstimator.Design.Running;

/// <summary>Measures one channel's readings and estimate against its true value.</summary>
internal sealed class TruthScore(Model model, int channel) : IRowSink
{
    /// <summary>
    /// Any filter may miss the first few readings of a quick target, which says nothing of its model.
    /// </summary>
    private const int StartingRows = 10;

    private readonly ChannelView _view = new(model, channel);
    private readonly ReadingScreen _screen = model.Definition.Sensor.Screen;
    private readonly Errors _raw = new();
    private readonly Errors _estimated = new();
    private readonly Errors _estimatedAtReadings = new();
    private long _bounded;
    private long _withinTwo;

    /// <summary>Whether the estimate errs clearly more than the readings do, on the rows that have one.</summary>
    public bool IsWorseThanReadings => _raw.Rms > 0 && _estimatedAtReadings.Rms > 1.1 * _raw.Rms;

    public void Add(ReplayRow row)
    {
        double truth = row.Truths[channel],
            reading = row.Readings[channel];
        if (_screen.Accepts(reading))
        {
            _raw.Add(_view.Difference(reading, truth));
        }

        if (row.HasEstimate)
        {
            (double estimate, double deviation) = _view.Estimate(row);
            double error = _view.Difference(estimate, truth);
            _estimated.Add(error);
            _estimatedAtReadings.Add(_screen.Accepts(reading) && _estimated.Count > StartingRows ? error : double.NaN);
            _bounded += double.IsFinite(error + deviation) ? 1 : 0;
            _withinTwo += Math.Abs(error) <= 2 * deviation ? 1 : 0;
        }
    }

    public string Summary()
    {
        string which = model.Info.ChannelCount > 1 && model.Definition.Feeds is [] ? $" of channel {channel + 1}" : "";
        return _estimated.Count == 0
            ? $"No row has both an estimate and a true value{which}."
            : $"Error against the truth{which}:\n  raw readings  {_raw}\n  estimate      {_estimated}{(_bounded == 0 ? "" : $"; {100.0 * _withinTwo / _bounded:0.0}% within two deviations")}";
    }

    private sealed class Errors
    {
        private double _sum;
        private double _squares;
        private double _largest;

        public long Count { get; private set; }

        public double Rms => Math.Sqrt(_squares / Count);

        public void Add(double error)
        {
            if (double.IsFinite(error))
            {
                Count++;
                _sum += error;
                _squares += error * error;
                _largest = Math.Max(_largest, Math.Abs(error));
            }
        }

        public override string ToString() =>
            Count == 0 ? "none" : $"RMSE {Rms:G4}, mean {_sum / Count:G3}, largest {_largest:G4}, over {Count} rows";
    }
}
