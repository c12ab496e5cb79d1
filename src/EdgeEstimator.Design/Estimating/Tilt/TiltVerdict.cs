using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Tilt;

namespace EdgeEstimator.Design.Estimating.Tilt;

/// <summary>Says whether an accelerometer feels gravity, and whether its gyro agrees with it.</summary>
internal sealed class TiltVerdict(TiltEstimator tilt, double gravity) : Review
{
    /// <summary>The square of a level velocity that no hand or small robot keeps up: 3 metres a second.</summary>
    private const double Fast = 0.1;

    /// <summary>Even a violently shaken board feels from half to twice gravity on this share of its rows.</summary>
    private const double LeastCalm = 0.1;

    private const string Remedy =
        "`edge-estimator fit LOG --accelerometer X,Y,Z --gyro X,Y,Z` checks the units and axes.";

    private long _felt,
        _calm,
        _fast,
        _turned,
        _rejected;
    private double _sum;

    public override void Add(ReplayRow row)
    {
        double push = double.Hypot(double.Hypot(row.Readings[0], row.Readings[1]), row.Readings[2]) / gravity;
        _turned += ReadingScreen.IsSane(row.Readings[3] + row.Readings[4] + row.Readings[5]) ? 1 : 0;
        if (ReadingScreen.IsSane(push))
        {
            _felt++;
            _sum += push;
            _rejected += row.Status == SampleStatus.Rejected ? 1 : 0;
            _calm += push is > 0.5 and < 2 ? 1 : 0;
            _fast += tilt.Speeds > Fast ? 1 : 0;
        }
    }

    public override IEnumerable<string> Say(IReadOnlyList<ChannelFacts> channels) =>
        [
            _felt == 0 || _turned == 0
                ? $"There is no usable track: no row has all three of the {(_felt == 0 ? "accelerometer" : "gyro")}'s readings."
            : _calm < LeastCalm * _felt
                ? $"The model does not fit: the accelerometer feels {_sum / _felt:G3} g on average, where gravity is 1. {Remedy}"
            : _rejected > 0.2 * _felt
                ? $"The model does not fit: it rejects {100.0 * _rejected / _felt:0}% of the rows, as those of a frozen chip or as wild. Check the wiring and the gyro's unit. If the readings really repeat, set sensor.detect_stuck = false."
            : _fast > 0.2 * _felt
                ? $"The gyro and the accelerometer disagree on {100.0 * _fast / _felt:0}% of the rows. Unless the board sped up for many seconds, as in a vehicle, the model does not fit. {Remedy}"
            : $"The model fits: the gyro and the accelerometer agree. The gyro's biases end at {tilt.Bias(0):0.00}, {tilt.Bias(1):0.00} and {tilt.Bias(2):0.00} deg/s.",
        ];
}
