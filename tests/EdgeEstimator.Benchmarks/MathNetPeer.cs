using EdgeEstimator.Design.Models;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Benchmarks;

/// <summary>The gated Kalman filter in Math.NET's operators, written in two ways.</summary>
internal static class MathNetPeer
{
    /// <summary>The textbook equations in matrices, for any number of channels.</summary>
    public static void RunTextbook(Workload workload)
    {
        (_, Plant plant, Sensor sensor, EstimatorSettings settings) = workload.Model.Definition;
        Matrix<double> a = plant.Step.A,
            c = sensor.C,
            p = workload.P0,
            identity = CreateMatrix.DenseIdentity<double>(plant.StateCount);
        Vector<double> x = workload.X0,
            y = CreateVector.Dense<double>(1);
        for (int k = 0; k < Workload.Length; k++)
        {
            y[0] = workload.Readings[k];
            Vector<double> innovation = y - (c * x);
            Matrix<double> weight = ((c * p * c.Transpose()) + sensor.R).Inverse();
            if (innovation * weight * innovation < settings.Gate * settings.Gate)
            {
                Matrix<double> gain = p * c.Transpose() * weight;
                x += gain * innovation;
                p = (identity - (gain * c)) * p;
            }

            workload.Positions[k] = x[0];
            x = a * x;
            p = (a * p * a.Transpose()) + plant.Step.Q;
        }
    }

    /// <summary>Cut down for one channel as the C++ peer is: vectors where they will do, and no inverse.</summary>
    public static void RunLean(Workload workload)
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
