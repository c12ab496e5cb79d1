using BenchmarkDotNet.Attributes;
using EdgeEstimator.Generated;
using EdgeEstimator.Linear;

namespace EdgeEstimator.Benchmarks;

/// <summary>
/// One step of each filter. Every filter starts afresh, takes the same readings and stores its first state after each.
/// The loops are written out so that each calls its filter directly, as a user's code would.
/// </summary>
public class StepBenchmarks
{
    private const int Steps = Workload.Length;

    private readonly Scoo2Filter _scoo2 = new();
    private readonly Scoo4Filter _scoo4 = new();
    private readonly Robust2Filter _robust2 = new();
    private readonly Online2Filter _online2 = new();
    private readonly Adaptive2Filter _adaptive2 = new();
    private readonly EigenPeer _eigenMixture2 = new("mixture2", Workload.Robust2);
    private readonly Estimator _generalScoo2 = Workload.Scoo2.Model.CreateEstimator();
    private readonly Estimator _generalRobust2 = Workload.Robust2.Model.CreateEstimator();
    private readonly Estimator _generalOnline2 = Workload.Online2.Model.CreateEstimator();
    private readonly EigenPeer _eigenScoo2 = new("scoo2", Workload.Scoo2);
    private readonly EigenPeer _eigenScoo4 = new("scoo4", Workload.Scoo4);
    private readonly EigenPeer _eigenGated2 = new("gated2", Workload.Robust2);
    private readonly EigenPeer _eigenKalman2 = new("kalman2", Workload.Online2);
    private readonly EigenPeer _fixedGain2 = new("fixed2", Workload.Scoo2);
    private readonly Workload _forMathNet = Workload.Robust2;

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Scoo2()
    {
        (Scoo2Filter filter, double[] readings, double[] positions) = Start(_scoo2, Workload.Scoo2);
        for (int k = 0; k < readings.Length; k++)
        {
            filter.Update(readings[k]);
            positions[k] = filter.EstimatedPosition;
        }
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Scoo4()
    {
        (Scoo4Filter filter, double[] readings, double[] positions) = Start(_scoo4, Workload.Scoo4);
        for (int k = 0; k < readings.Length; k++)
        {
            filter.Update(readings[k]);
            positions[k] = filter.EstimatedX1;
        }
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Robust2()
    {
        (Robust2Filter filter, double[] readings, double[] positions) = Start(_robust2, Workload.Robust2);
        for (int k = 0; k < readings.Length; k++)
        {
            filter.Update(readings[k]);
            positions[k] = filter.EstimatedPosition;
        }
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Online2()
    {
        (Online2Filter filter, double[] readings, double[] positions) = Start(_online2, Workload.Online2);
        for (int k = 0; k < readings.Length; k++)
        {
            filter.Update(readings[k]);
            positions[k] = filter.EstimatedPosition;
        }
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public void Adaptive2()
    {
        (Adaptive2Filter filter, double[] readings, double[] positions) = Start(_adaptive2, Workload.Robust2);
        for (int k = 0; k < readings.Length; k++)
        {
            filter.Update(readings[k]);
            positions[k] = filter.State(0);
        }
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public void EigenMixture2() => _eigenMixture2.Run();

    [Benchmark(OperationsPerInvoke = Steps)]
    public void GeneralScoo2() => RunGeneral(_generalScoo2, Workload.Scoo2);

    [Benchmark(OperationsPerInvoke = Steps)]
    public void GeneralRobust2() => RunGeneral(_generalRobust2, Workload.Robust2);

    [Benchmark(OperationsPerInvoke = Steps)]
    public void GeneralOnline2() => RunGeneral(_generalOnline2, Workload.Online2);

    [Benchmark(OperationsPerInvoke = Steps)]
    public void EigenScoo2() => _eigenScoo2.Run();

    [Benchmark(OperationsPerInvoke = Steps)]
    public void EigenScoo4() => _eigenScoo4.Run();

    [Benchmark(OperationsPerInvoke = Steps)]
    public void EigenGated2() => _eigenGated2.Run();

    [Benchmark(OperationsPerInvoke = Steps)]
    public void EigenKalman2() => _eigenKalman2.Run();

    [Benchmark(OperationsPerInvoke = Steps)]
    public void FixedGain2() => _fixedGain2.Run();

    [Benchmark(OperationsPerInvoke = Steps)]
    public void MathNetGated2() => MathNetPeer.Run(_forMathNet);

    private static (T Filter, double[] Readings, double[] Positions) Start<T>(T filter, Workload workload)
        where T : Estimator
    {
        filter.Reset();
        return (filter, workload.Readings, workload.Positions);
    }

    private static void RunGeneral(Estimator estimator, Workload workload)
    {
        (LinearFilter filter, double[] readings, double[] positions) = Start((LinearFilter)estimator, workload);
        var sample = new double[1];
        for (int k = 0; k < readings.Length; k++)
        {
            sample[0] = readings[k];
            filter.Update(sample, null);
            positions[k] = filter.State(0);
        }
    }
}
