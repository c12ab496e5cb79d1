using System.Diagnostics;

namespace EdgeEstimator.Design.Simulation.MonteCarlo;

/// <summary>Gives the same simulated readings to several estimators.</summary>
internal sealed class Comparison(IReadOnlyList<Contender> contenders, Scenario scenario, int seed)
{
    /// <summary>
    /// Runs are dealt into this many batches whatever the number of cores, so that it cannot change a result.
    /// </summary>
    private const int Batches = 64;
    private const int TimedSamples = 5000;
    private const int TracedSamples = 50_000;

    /// <summary>Long enough for the runtime to have optimised the step.</summary>
    private static readonly TimeSpan TimingSpan = TimeSpan.FromMilliseconds(250);

    /// <summary>Scores every contender. By default it uses all cores.</summary>
    public Score[] Run(int runs, int threads = -1)
    {
        var seeds = new Random(seed);
        Random[] randoms = [.. Enumerable.Range(0, Math.Min(runs, Batches)).Select(_ => new Random(seeds.Next()))];
        var batches = new Score[randoms.Length][];
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads < 0 ? Environment.ProcessorCount : threads,
        };
        Parallel.For(0, batches.Length, options, batch =>
            batches[batch] = RunBatch((runs + batch) / batches.Length, randoms[batch])
        );
        foreach ((Score total, Score part) in batches.Skip(1).SelectMany(batch => batches[0].Zip(batch)))
        {
            total.Add(part);
        }

        return batches[0];
    }

    /// <summary>
    /// Each contender's time for a step, in nanoseconds: its fastest pass over some runs, with the
    /// contenders taking turns.
    /// </summary>
    public double[] Time()
    {
        var random = new Random(seed);
        var samples = new List<double[]>();
        int length = Math.Min(scenario.Samples, 4 * TimedSamples);
        while (samples.Count < TimedSamples)
        {
            (scenario with { Samples = length }).Play(random, (_, readings, _) => samples.Add([.. readings]));
        }

        double[][][] runs = [.. samples.Chunk(length)];
        Estimator[] estimators = CreateEstimators();
        double[] best = [.. estimators.Select(_ => double.MaxValue)];
        var total = Stopwatch.StartNew();
        while (total.Elapsed < TimingSpan * estimators.Length)
        {
            best =
            [
                .. best.Zip(estimators, (time, estimator) =>
                    Math.Min(time, runs.Sum(run => Nanoseconds(estimator, run)) / samples.Count)
                ),
            ];
        }

        return best;
    }

    /// <summary>
    /// One run, for a picture: the truth of the state that the sensor sees best, and each contender's error in it.
    /// </summary>
    public (string Name, double[] Truth, double[][] Errors) Trace()
    {
        Estimator[] estimators = CreateEstimators();
        var seen = contenders[0].Model.Definition.Sensor.C.Row(0);
        (int state, int place) = scenario
            .PlacesOf(estimators[0].Info)
            .Index()
            .Where(pair => pair.Item >= 0)
            .MaxBy(pair => pair.Index < seen.Count ? Math.Abs(seen[pair.Index]) : 0);
        var truth = new double[Math.Min(scenario.Samples, TracedSamples)];
        double[][] errors = [.. estimators.Select(_ => new double[truth.Length])];
        Scenario traced = scenario with { Samples = truth.Length };
        traced.Play(new Random(seed), (sample, readings, sensor) =>
        {
            truth[sample] = sensor.Plant.State[place];
            foreach ((int index, Estimator estimator) in estimators.Index())
            {
                estimator.Update(readings, null);
                errors[index][sample] =
                    sample < traced.FirstScored || state >= estimator.Info.StateCount
                        ? double.NaN
                        : scenario.Error(estimator.State(state), sensor.Plant.State, place);
            }
        });
        return (estimators[0].Info.Name(state), truth, errors);
    }

    /// <summary>
    /// For each contender and each of the first steps, the mean over the runs of its variance and of its squared
    /// error in the first state.
    /// </summary>
    public (double[][] Variances, double[][] Squares) ByStep(int runs, int steps)
    {
        Estimator[] estimators = CreateEstimators();
        int place = scenario.PlacesOf(estimators[0].Info)[0];
        var sums = new (double Variance, double Square, int Count)[estimators.Length, steps];
        var random = new Random(seed);
        for (int run = 0; run < runs; run++)
        {
            Array.ForEach(estimators, estimator => estimator.Reset());
            (scenario with { Samples = steps }).Play(random, (step, readings, sensor) =>
            {
                foreach ((int index, Estimator estimator) in estimators.Index())
                {
                    estimator.Update(readings, null);
                    double error = scenario.Error(estimator.State(0), sensor.Plant.State, place),
                        deviation = estimator.Deviation(0);
                    (double variance, double square, int count) = sums[index, step];
                    sums[index, step] = double.IsFinite(error + deviation)
                        ? (variance + (deviation * deviation), square + (error * error), count + 1)
                        : sums[index, step];
                }
            });
        }

        double[][] Means(Func<(double Variance, double Square, int Count), double> part) =>
            [
                .. estimators.Select(
                    (_, index) =>
                        Enumerable
                            .Range(0, steps)
                            .Select(step => part(sums[index, step]) / sums[index, step].Count)
                            .ToArray()
                ),
            ];
        return (Means(sum => sum.Variance), Means(sum => sum.Square));
    }

    private static double Nanoseconds(Estimator estimator, double[][] run)
    {
        estimator.Reset();
        long start = Stopwatch.GetTimestamp();
        foreach (double[] readings in run)
        {
            estimator.Update(readings, null);
        }

        return (Stopwatch.GetTimestamp() - start) * 1e9 / Stopwatch.Frequency;
    }

    private Estimator[] CreateEstimators() => [.. contenders.Select(contender => contender.Create())];

    private Score[] RunBatch(int runs, Random random)
    {
        Estimator[] estimators = CreateEstimators();
        Score[] scores = [.. contenders.Select(contender => new Score(contender, scenario))];
        for (int run = 0; run < runs; run++)
        {
            scenario.Play(random, (sample, readings, sensor) =>
            {
                for (int i = 0; i < estimators.Length; i++)
                {
                    estimators[i].Update(readings, null);
                    scores[i].Add(sample, estimators[i], sensor.Plant.State, double.IsNaN(readings[0]));
                }
            });
            Array.ForEach(estimators, estimator => estimator.Reset());
            Array.ForEach(scores, score => score.EndRun());
        }

        return scores;
    }
}
