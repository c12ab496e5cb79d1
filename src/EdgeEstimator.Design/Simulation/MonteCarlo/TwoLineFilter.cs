using EdgeEstimator.Tilt;

namespace EdgeEstimator.Design.Simulation.MonteCarlo;

/// <summary>What most sketches do for each of roll and pitch, as the rival of <c>tilt</c>.</summary>
internal sealed class TwoLineFilter(ModelInfo info, TiltSettings settings) : Estimator(info)
{
    private const double Trust = 0.02;

    private readonly double[] _angles = [double.NaN, double.NaN];

    public override bool IsStale => double.IsNaN(_angles[0]);

    public override SampleStatus Update(double[] readings, double[]? inputs)
    {
        if (Array.Exists(readings, double.IsNaN))
        {
            return SampleStatus.Missing;
        }

        void Follow(int state, int axis, double radians)
        {
            double rate = Math.Sign(axis) * readings[2 + Math.Abs(axis)] * settings.GyroScale,
                tilt = double.RadiansToDegrees(radians),
                turned = double.IsNaN(_angles[state]) ? tilt : _angles[state] + (rate * Info.PeriodMicroseconds / 1e6);
            _angles[state] = turned + (Trust * Math.IEEERemainder(tilt - turned, 360));
        }

        Follow(0, settings.GyroX, Math.Atan2(readings[1], readings[2]));
        Follow(1, settings.GyroY, Math.Atan2(-readings[0], double.Hypot(readings[1], readings[2])));
        return SampleStatus.Ok;
    }

    public override double State(int index) => _angles[index];

    public override double Deviation(int index) => double.NaN;

    public override void Reset() => Array.Fill(_angles, double.NaN);
}
