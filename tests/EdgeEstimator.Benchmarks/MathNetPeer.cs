using EdgeEstimator.Design.Models;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Benchmarks;

/// <summary>
/// The gated Kalman filter in Math.NET's operators, cut down for one channel as the C++ peer is: vectors where they
/// will do, and no inverse.
/// </summary>
internal static class MathNetPeer
{
    public static void Run(Workload workload)
    {
        (_, Plant plant, Sensor sensor, EstimatorSettings settings) = workload.Model.Definition;
        Matrix<double> a = plant.Step.A,
            transposed = a.Transpose(),
            p = workload.P0;
        Vector<double> c = sensor.C.Row(0),
            x = workload.X0;
        for (int k = 0; k < Workload.Length; k++)
        {
            Vector<double> pc = p * c;
            double variance = c.DotProduct(pc) + sensor.R[0, 0],
                innovation = workload.Readings[k] - c.DotProduct(x);
            if (innovation * innovation < settings.Gate * settings.Gate * variance)
            {
                Vector<double> gain = pc / variance;
                x += gain * innovation;
                p -= gain.OuterProduct(pc);
            }

            workload.Positions[k] = x[0];
            x = a * x;
            p = (a * p * transposed) + plant.Step.Q;
        }
    }
}
