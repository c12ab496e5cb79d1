using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Plane;
using MathNet.Numerics.Statistics;
using static EdgeEstimator.Design.Fitting.OneSensor.ModelText;

namespace EdgeEstimator.Design.Fitting.Plane;

/// <summary>Surveys the anchors, and then finds the noises with which the observer predicts the ranges best.</summary>
internal sealed record RangesFit : Fit
{
    private const int FewestEpochs = 5;

    private readonly Layout _layout;
    private readonly Survey _survey;
    private readonly Recording[] _ranges;
    private readonly RangeSettings _settings;
    private readonly double _period;
    private readonly double? _code;

    /// <param name="layout">The anchors.</param>
    /// <param name="ranges">Each anchor's ranges. The first have the true coordinates beside them, if there are any.</param>
    /// <param name="progress">Is told each stage.</param>
    public RangesFit(Layout layout, Recording[] ranges, Action<string>? progress)
    {
        _code = FailureCode(ranges);
        ranges =
        [
            .. ranges.Select(anchor =>
                anchor with
                {
                    Readings = Array.ConvertAll(anchor.Readings, range =>
                        range > 0 && range != _code && ReadingScreen.IsSane(range) ? range : double.NaN
                    ),
                }
            ),
        ];
        (_layout, _ranges, _period) = (layout, ranges, SortedLog.PeriodOf(ranges[0].Intervals));
        int needed = Math.Min(layout.Axes + 1, ranges.Length);
        Epoch[] epochs =
        [
            .. Epoch
                .Spread(ranges, row =>
                    [
                        .. Enumerable
                            .Range(0, 3)
                            .Select(axis => ranges.ElementAtOrDefault(axis)?.Truths?[row] ?? double.NaN),
                    ]
                )
                .Where(epoch => epoch.Ranges.Count(double.IsFinite) >= needed),
        ];
        if (epochs.Length < FewestEpochs)
        {
            throw new InputException(
                $"The log has too few moments at which {needed} anchors answer. Record for longer, or check the anchors' names."
            );
        }

        progress?.Invoke("Surveying the anchors");
        _survey = new Survey(layout, epochs);
        if (_survey is not { Scale: > 1e-6 and < 1e6, Noise: > 1e-9 and < 1e9, Doubt: >= 0 and < 1e16 })
        {
            throw new InputException(
                "No offsets and scale make these ranges meet. Check each anchor's name and place, and that the columns hold ranges."
            );
        }

        double white = ranges
            .Select(anchor => Roughness(anchor.Readings))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Median();
        _settings = new RangeSettings
        {
            Scale = _survey.Scale,
            Height = _survey.Height,
            SensorNoise = _survey.Noise,
            SlowDrift = Math.Sqrt(
                _survey.Doubt + (_survey.Dilution * Math.Max(Math.Pow(_survey.Noise, 2) - (white * white), 0))
            ),
        };
        progress?.Invoke("Tuning the estimator");
        double agile = _survey.Noise / _survey.Scale / Math.Pow(_period, 1.5);
        double Best(double start, double factor, int count) =>
            Enumerable
                .Range(0, count)
                .Select(step => Math.Clamp(start * Math.Pow(factor, step), 1e-9, 1e9))
                .MinBy(Surprise);
        _settings.PlantNoise = Best(Best(agile / 1000, 3, 10) / 2, Math.Sqrt(2), 5);
    }

    public override IEnumerable<string> Remarks =>
        _survey.Noise > _survey.Scale * _layout.Size / 5
            ?
            [
                $"warning: the ranges miss each other by {_survey.Noise:G3}, which is much beside the layout. Check that each anchor's name goes with its place.",
            ]
        : _survey is { ShowsOffsets: true, ShowsScale: true } ? ["The offsets and the scale are learnt from this log."]
        :
        [
            $"warning: this path and layout cannot show {(_survey.ShowsOffsets ? "the scale" : _survey.ShowsScale ? "each anchor's offset" : "the offsets or the scale")} well, so the place may be shifted. Carry the tag all over the area, add anchors, or fit with --truth X,Y.",
        ];

    public override FitFinding?[] Findings => [];

    public override string ToToml(string source, string? unit)
    {
        static string Rounded(double value) => Number(FittedModel.Round(value, 4));
        var text = new ModelText($"Fitted to {_ranges[0].Readings.Length} rows of {source}.", null);
        text.Key("period", Time(_period));
        text.Section("anchors");
        text.Key("names", List(_layout.Anchors.Select(anchor => Quoted(anchor.Name))));
        text.Key(
            "places",
            List(
                _layout
                    .Places.ToRowArrays()
                    .Select(place => List(place.Take(_layout.Anchors[0].Z is null ? 2 : 3).Select(Number)))
            )
        );
        text.Key("offsets", List(_survey.Offsets.Select(Rounded)));
        text.Key(
            "factor",
            Number(FittedModel.Round(_survey.Scale, 6)),
            "a range is the distance times this scale, plus its offset"
        );
        if (_layout.LacksHeight)
        {
            text.Key("height", Rounded(_survey.Height), "the tag's z, taken to be below the anchors");
        }

        text.Section("plant");
        text.Stated("noise", _settings.PlantNoise, 1, "how much the velocity changes in a second");
        text.Section("sensor");
        text.Stated("noise", _settings.SensorNoise, 0, "the standard deviation of a good range");
        text.Stated(
            "slow_drift",
            _settings.SlowDrift < 1e-9 ? 0 : _settings.SlowDrift,
            0,
            "the error of the place that does not average out"
        );
        if (_code is { } code)
        {
            text.Key(
                "failure_codes",
                List([Number(code)]),
                "a value that comes again and again, far above every range"
            );
        }

        return text.ToString();
    }

    private static double? FailureCode(Recording[] ranges)
    {
        double[] all = [.. ranges.SelectMany(anchor => anchor.Readings).Where(double.IsFinite).DefaultIfEmpty()];
        double top = all.Max();
        return
            all.Count(range => range == top) >= 5
            && top > 1.2 * all.Where(range => range < top).DefaultIfEmpty(top).Max()
            ? top
            : null;
    }

    /// <summary>The standard deviation of the noise that is new in each range, from their second differences.</summary>
    private static double Roughness(double[] ranges)
    {
        double[] heard = [.. ranges.Where(double.IsFinite)];
        return 1.48
            * heard
                .Zip(heard.Skip(1), heard.Skip(2))
                .Select(three => Math.Abs(three.First - (2 * three.Second) + three.Third))
                .Median()
            / Math.Sqrt(6);
    }

    /// <summary>How badly the observer predicts the ranges. No range counts for more than a rejected one.</summary>
    private double Surprise(double plantNoise)
    {
        _settings.PlantNoise = plantNoise;
        var info = new ModelInfo(
            [.. Enumerable.Repeat("state", (2 * _layout.Axes) + 1)],
            _ranges.Length,
            0,
            (long)Math.Round(_period * 1e6),
            0,
            new ReadingScreen(),
            0
        );
        var observer = new RangeObserver(info, _layout.Places.ToRowMajorArray(), _survey.Offsets, _settings);
        int rows = _ranges[0].Readings.Length;
        double sum = 0,
            most = _settings.Gate * _settings.Gate;
        for (int row = 0; row < rows; row++)
        {
            bool isReset =
                observer.Update(_ranges[0].Intervals[row], Array.ConvertAll(_ranges, anchor => anchor.Readings[row]))
                == SampleStatus.Reset;
            foreach (
                (double miss, double variance) in observer
                    .Misses.Zip(observer.Variances)
                    .Where(range => range.Second > 0)
            )
            {
                sum += Math.Log(variance) + (isReset ? most : Math.Min(miss * miss / variance, most));
            }
        }

        return sum;
    }
}
