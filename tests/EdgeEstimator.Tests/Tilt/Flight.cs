using System.Numerics;
using EdgeEstimator.Design;
using EdgeEstimator.Tests.Fitting;
using EdgeEstimator.Tilt;

namespace EdgeEstimator.Tests.Tilt;

/// <summary>
/// A simulated IMU with a known truth, in m/s² and degrees a second. Its attitude is integrated in small steps by the
/// framework's quaternions, so it shares nothing with the estimator or the simulator.
/// </summary>
internal sealed class Flight
{
    public const double Period = 0.01;
    public const float G = 9.80665f;

    private const int Substeps = 4;

    /// <param name="seconds">How long it lasts.</param>
    /// <param name="rate">The rate about the board's axes at a time, in radians a second.</param>
    /// <param name="push">The acceleration in the room at a time.</param>
    /// <param name="start">The first attitude.</param>
    public Flight(double seconds, Func<float, Vector3> rate, Func<float, Vector3> push, Quaternion? start = null)
    {
        var random = new Random(1);
        Quaternion attitude = start ?? Quaternion.Identity;
        for (int row = 0; row < seconds / Period; row++)
        {
            (Vector3 felt, Vector3 turned) = (default, default);
            for (int step = 0; step < Substeps; step++)
            {
                float time = (float)((row + ((step + 0.5) / Substeps)) * Period);
                Quaternion half = Quaternion.Normalize(new Quaternion(rate(time) * (float)(Period / Substeps / 4), 1));
                attitude = Quaternion.Normalize(attitude * half);
                felt += Vector3.Transform(push(time) + (G * Vector3.UnitZ), Quaternion.Conjugate(attitude)) / Substeps;
                turned += float.RadiansToDegrees(1) * rate(time) / Substeps;
                attitude *= half;
            }

            double[] exact = [felt.X, felt.Y, felt.Z, turned.X, turned.Y, turned.Z];
            Readings.Add([.. exact.Select(value => random.Around(value, 0.04))]);
            Ups.Add(Vector3.Transform(Vector3.UnitZ, Quaternion.Conjugate(attitude)));
        }
    }

    public List<double[]> Readings { get; } = [];

    public List<Vector3> Ups { get; } = [];

    public static Vector3 Swing(float time) =>
        new(MathF.Sin(1.3f * time), 0.8f * MathF.Cos(0.9f * time), MathF.Sin(0.5f * time));

    public static Vector3 Shake(float time) =>
        2 * new Vector3(MathF.Sin(5 * time), MathF.Cos(4 * time), MathF.Sin(7 * time));

    public static Vector3 Still(float time) => Vector3.Zero;

    public static TiltEstimator NewEstimator() =>
        (TiltEstimator)Model.Parse("period = \"10 ms\"\nestimator.kind = \"tilt\"").CreateEstimator();

    /// <summary>A hand that turns the board every way and shakes it, from the first sample on.</summary>
    public static Flight InHand(double seconds = 40) => new(seconds, Swing, Shake);

    /// <summary>Changes the readings from one time to another.</summary>
    public Flight With(double from, double to, Action<double[]> change)
    {
        Readings[RowOf(from)..Math.Min(RowOf(to), Readings.Count)].ForEach(change);
        return this;
    }

    public Flight WithBias(double x, double y, double z) =>
        With(0, 1e6, row => (row[3], row[4], row[5]) = (row[3] + x, row[4] + y, row[5] + z));

    public Result Run(Func<TiltEstimator, int, SampleStatus?>? step = null)
    {
        TiltEstimator tilt = NewEstimator();
        List<Row> rows = [];
        foreach ((int row, Vector3 up) in Ups.Index())
        {
            SampleStatus? status = step is null ? tilt.Update(Readings[row], null) : step(tilt, row);
            double apart = Vector3.Distance(up, new((float)tilt.Up(0), (float)tilt.Up(1), (float)tilt.Up(2)));
            double error = double.RadiansToDegrees(2 * Math.Asin(Math.Min(apart / 2, 1)));
            rows.Add(new(status is null ? 0 : error, tilt.Deviation(1), status, tilt.IsStale));
        }

        return new Result(tilt, rows);
    }

    private static int RowOf(double time) => (int)Math.Round(time / Period);

    /// <summary>The error is the degrees between the two up vectors.</summary>
    internal sealed record Row(double Error, double Deviation, SampleStatus? Status, bool IsStale);

    internal sealed record Result(TiltEstimator Tilt, List<Row> Rows)
    {
        public Row At(double time) => Rows[RowOf(time)];

        public double Worst(double from, double to = 1e6) => Between(from, to).Max(row => row.Error);

        /// <summary>The largest error in deviations. In two dimensions, chance gives 4 once in 3,000 times.</summary>
        public double Surprise(double from, double to = 1e6) => Between(from, to).Max(row => row.Error / row.Deviation);

        private List<Row> Between(double from, double to) => Rows[RowOf(from)..Math.Min(RowOf(to), Rows.Count)];
    }
}
