using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Running;
using EdgeEstimator.Logs;
using Axes = (int X, int Y, int Z);

namespace EdgeEstimator.Design.Fitting.Inertial;

/// <summary>The model of an IMU. There is nothing to tune, so it only finds the units and checks the gyro's axes.</summary>
internal sealed record ImuFit : OneSensor.Fit
{
    /// <summary>A measured scale, and gravity, are taken for usual ones within these shares.</summary>
    private const double NearScale = 0.06;
    private const double NearGravity = 0.2;

    /// <summary>More seconds than this between rows are a pause.</summary>
    private const double LongestStep = 0.5;

    /// <summary>The units, and the counts of each range of InvenSense's and Bosch's chips, and of ST's.</summary>
    private static readonly double[] UsualScales =
    [
        .. Imu.GyroUnits.Values,
        .. Enumerable.Range(0, 6).SelectMany(range => (double[])[(125 << range) / 32768.0, 0.004375 * (1 << range)]),
    ];

    private readonly List<string> _remarks = [];
    private readonly int _rows;
    private readonly double _period;
    private readonly Imu _imu;

    /// <exception cref="InputException">The log is too short, or does not show gravity or a scale.</exception>
    public ImuFit(LogReader log, FitOptions options, IReadOnlyList<(double Seconds, double[] Readings)> rows)
    {
        if (
            options is not { Plant: null, Estimator: null, StillLog: null, StillReadings: null }
            || log.Truths.Length > 0
        )
        {
            throw new InputException(
                "An IMU always gets the tilt estimator, which learns its gyro as it runs. Leave out --plant, --estimator, --still and --truth."
            );
        }

        if (log.Period >= LongestStep && log.Options.Period is null)
        {
            throw new InputException(
                $"The rows of {log.Source} are taken to be {log.Period:G3} s apart, which is too long for a gyro. Give the real time between them, as in --period 10ms, or the unit of the times with --time-unit."
            );
        }

        List<(double Seconds, double[] Readings)> whole = Whole(rows, log.Source);
        double median = SortedLog.PeriodOf([.. rows.Select(row => row.Seconds)]),
            mean = MeanStep(rows);
        bool isBursty = median < 0.5 * mean || rows.Count(row => row.Seconds == 0) > 0.3 * rows.Count;
        (_rows, _period) = (rows.Count, isBursty ? Math.Max(FittedModel.Round(mean, 3), 1e-6) : median);
        if (isBursty)
        {
            _remarks.Add(
                $"warning: the rows' times come in bursts, as when a computer stamps them. If the chip was read evenly, about every {1e3 * mean:G3} ms, give that as --period for better angles."
            );
        }

        var turning = new Turning(whole, MeanStep(whole));
        (string? accelerometer, string? gyro) = ImuMatch.UnitsOf(log);
        double gravity = FindGravity(turning.Gravity, accelerometer, log.Source);
        var search = new GyroSearch(turning);
        _imu = new Imu(gravity, FindScale(search, gyro, log.Source)) { Axes = search.Axes };
        _remarks.AddRange(Misplaced(search.Axes, [.. log.Columns.Select(column => column.Title)]));
    }

    public override IEnumerable<string> Remarks => _remarks;

    public override FitFinding?[] Findings => [];

    public override string ToToml(string source, string? unit)
    {
        var text = new ModelText($"Fitted to {_rows} rows of {source}.", unit: null);
        void Scale(string section, Dictionary<string, double> units, double value, double counts, string of)
        {
            string? named = units.FirstOrDefault(known => known.Value == value).Key;
            text.Section(section);
            text.Key("unit", $"\"{named ?? of}\"");
            if (named is null)
            {
                text.Key("counts", ModelText.Number(FittedModel.Round(counts, 6)), $"what it reads for one {of}");
            }
        }

        text.Key("period", ModelText.Time(_period));
        Scale("accelerometer", Imu.AccelerometerUnits, _imu.Gravity!.Value, _imu.Gravity.Value, "g");
        Scale("gyro", Imu.GyroUnits, _imu.GyroScale!.Value, 1 / _imu.GyroScale.Value, "deg/s");
        if (_imu.Axes != GyroSearch.Straight)
        {
            IEnumerable<string> names = ToArray(_imu.Axes).Select(axis => $"\"{Imu.AxisName(axis)}\"");
            text.Key("axes", ModelText.List(names), "its readings about the accelerometer's X, Y and Z");
        }

        text.Section("estimator");
        text.Key("kind", "\"tilt\"");
        return text.ToString();
    }

    private static int[] ToArray(Axes axes) => [axes.X, axes.Y, axes.Z];

    private static double Snap(double measured, IEnumerable<double> usual, double near) =>
        usual.MinBy(known => Math.Abs(Math.Log(known / measured))) is var nearest
        && Math.Abs(Math.Log(nearest / measured)) < near
            ? nearest
            : FittedModel.Round(measured, 3);

    /// <summary>The mean seconds between rows, apart from pauses.</summary>
    private static double MeanStep(IEnumerable<(double Seconds, double[] Readings)> rows) =>
        Math.Max(
            rows.Select(row => row.Seconds)
                .Where(seconds => seconds < LongestStep)
                .DefaultIfEmpty(LongestStep)
                .Average(),
            1e-6
        );

    /// <summary>Each of the gyro's samples, with the time since the last and with the accelerometer's latest.</summary>
    private static List<(double, double[])> Whole(IEnumerable<(double Seconds, double[] Readings)> rows, string source)
    {
        static bool AreSane(double[] readings) => Array.TrueForAll(readings, reading => Math.Abs(reading) < 1e12);
        List<(double, double[])> whole = [];
        double[]? push = null;
        double waited = 0;
        foreach ((double seconds, double[] readings) in rows)
        {
            waited += seconds;
            push = AreSane(readings[..3]) ? readings[..3] : push;
            if (push is not null && AreSane(readings[3..]))
            {
                whole.Add((waited, [.. push, .. readings[3..]]));
                waited = 0;
            }
        }

        return whole.Count >= SortedLog.LeastReadings
            ? whole
            : throw new InputException(
                $"{source} has {whole.Count} usable samples of all six readings: too few to fit, which takes at least {SortedLog.LeastReadings}. Record for longer, or give replay --model imu."
            );
    }

    private static IEnumerable<string> Misplaced(Axes axes, string[] titles) =>
        from place in ToArray(axes).Index()
        where place.Item != place.Index + 1
        let other = Math.Abs(place.Item) != place.Index + 1
        let flaw = !other ? "is reversed"
        : place.Item > 0 ? "is swapped"
        : "is swapped and reversed"
        select $"warning: the gyro's {titles[2 + Math.Abs(place.Item)]} {flaw}: it turns {(place.Item < 0 ? "backward " : "")}about the accelerometer's {titles[place.Index]}. The model puts that right.";

    private double FindGravity(double measured, string? unit, string source)
    {
        if (!(measured > 1e-6))
        {
            throw new InputException(
                $"The accelerometer of {source} feels no gravity. Check its columns, and that the chip is awake."
            );
        }

        if (unit is not null && measured / Imu.AccelerometerUnits[unit] is > 0.6 and < 1.7)
        {
            return Imu.AccelerometerUnits[unit];
        }

        double gravity = Snap(
            measured,
            [.. Imu.AccelerometerUnits.Values, .. Enumerable.Range(8, 8).Select(bits => Math.Pow(2, bits))],
            NearGravity
        );
        _remarks.Add(
            unit is null
                ? $"The accelerometer reads about {measured:G4} for gravity."
                : $"warning: the header says {unit}, but the accelerometer reads about {measured:G4} for gravity, and the model goes by that. If your sketch takes gravity out, log the plain readings."
        );
        return gravity;
    }

    private double FindScale(GyroSearch search, string? unit, string source)
    {
        if (unit is not null && !search.RulesOut(Imu.GyroUnits[unit]))
        {
            _remarks.AddRange(
                search.IsShown ? [] : ["The board turns too little in this log to check the gyro's unit and axes."]
            );
            return Imu.GyroUnits[unit];
        }

        if (!search.IsShown)
        {
            throw new InputException(
                $"{source} does not show the gyro's scale, and its header gives no unit. Record ten seconds in which you tilt the board slowly about each axis. Or give replay a --model with unit or counts under [gyro]; `edge-estimator examples imu` prints one."
            );
        }

        double scale = Snap(search.Scale, UsualScales, NearScale);
        _remarks.Add(
            unit is null
                ? $"By the turns in the log, the gyro reads {1 / scale:G4} for one degree a second."
                : $"warning: the header says {unit}, but the gyro reads {1 / scale:G4} for one degree a second, and the model goes by that. Check the gyro's range, and the log's times."
        );
        return scale;
    }
}
