using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>
/// Plants that need no matrices. White noise drives the highest rate; "noise" is the deviation that this rate
/// picks up in one second, so its square is the spectral density.
/// </summary>
internal static class Presets
{
    private static readonly string[] Names = ["position", "velocity", "acceleration"];

    public static bool Includes(PlantKind kind) => kind <= PlantKind.Oscillator;

    /// <summary>How many times the noise is integrated to give the position.</summary>
    public static int Order(PlantKind kind) =>
        kind switch
        {
            PlantKind.RandomWalk => 1,
            PlantKind.ConstantAcceleration => 3,
            _ => 2,
        };

    /// <summary>The noise at which the filter averages over about five samples, for a file that gives none.</summary>
    public static double MiddlingNoise(PlantKind kind, double sensorNoise, double period) =>
        sensorNoise * Math.Sqrt(period) / Math.Pow(4 * period, Order(kind));

    public static Matrix<double> MeasuresPosition(int states) =>
        CreateMatrix.Dense(1, states, (_, j) => j == 0 ? 1.0 : 0);

    /// <summary>A random walk, or constant velocity or acceleration.</summary>
    public static Plant Integrator(PlantKind kind, double noise, double period)
    {
        int n = Order(kind);
        var rates = new Dynamics(
            CreateMatrix.Dense(n, n, (i, j) => j == i + 1 ? 1.0 : 0),
            CreateMatrix.Dense<double>(n, 0),
            CreateMatrix.Dense(n, n, (i, j) => i == n - 1 && j == n - 1 ? noise * noise : 0)
        );
        return Plant.FromContinuous(kind, Names[..n], rates, period);
    }

    /// <summary>
    /// A mass on a spring. It swings about zero, or with a centre noise about a third state that drifts.
    /// </summary>
    public static Plant Oscillator(double hertz, double damping, double noise, double? centreNoise, double period)
    {
        double omega = 2 * Math.PI * hertz;
        int n = centreNoise is null ? 2 : 3;
        Matrix<double> a = CreateMatrix.DenseOfArray(
            new[,]
            {
                { 0, 1, 0 },
                { -omega * omega, -2 * damping * omega, omega * omega },
                { 0, 0, 0 },
            }
        );
        Matrix<double> q = CreateMatrix.DenseOfDiagonalArray([0, noise * noise, (centreNoise * centreNoise) ?? 0]);
        var rates = new Dynamics(a.SubMatrix(0, n, 0, n), CreateMatrix.Dense<double>(n, 0), q.SubMatrix(0, n, 0, n));
        return Plant.FromContinuous(
            PlantKind.Oscillator,
            [.. Names[..2], .. n == 3 ? ["centre"] : Array.Empty<string>()],
            rates,
            period
        );
    }
}
