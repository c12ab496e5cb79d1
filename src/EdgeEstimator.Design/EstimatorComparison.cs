using EdgeEstimator.Design.Estimating.Nonlinear;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Simulation;
using EdgeEstimator.Design.Simulation.MonteCarlo;

namespace EdgeEstimator.Design;

/// <summary>
/// Gives the same simulated readings to a model's own estimator, and to every other that can use the model.
/// </summary>
public sealed class EstimatorComparison
{
    /// <summary>The variance has long settled by then.</summary>
    private const int MostStepsDrawn = 50;

    private readonly Comparison _comparison;
    private readonly Contender[] _contenders;
    private readonly int _samples;

    /// <summary>Sets the comparison up.</summary>
    /// <param name="model">The model.</param>
    /// <param name="samples">The samples in a run. The first tenth is not scored.</param>
    /// <param name="options">The faults and the motion.</param>
    /// <param name="truth">Another model for the target and the sensor to follow. States are matched by name.</param>
    /// <param name="outage">Samples that are lost in every run.</param>
    /// <exception cref="InputException">These do not go together.</exception>
    public EstimatorComparison(
        Model model,
        int samples,
        SimulationOptions? options = null,
        Model? truth = null,
        (int Start, int Length) outage = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(samples);
        (options, truth) = (options ?? new SimulationOptions(), truth ?? model);
        var scenario = new Scenario(truth, Faults.For(model.Definition, options.Faults), samples) { Outage = outage };
        scenario = scenario with { Motion = options.Motion ?? scenario.Motion };

        // A motion that does not suit the model is refused here, and not on one of the runs' threads.
        SimulatedPlant.Moving(scenario.Motion, truth.Definition, new Random(0));
        bool hasSameSamples =
            truth.Info.ChannelCount == model.Info.ChannelCount
            && truth.Info.PeriodMicroseconds == model.Info.PeriodMicroseconds;
        if (!hasSameSamples || scenario.PlacesOf(model.Info).All(place => place < 0))
        {
            throw new InputException(
                "--truth needs a model with the same period and number of channels, and at least one state of the same name."
            );
        }

        (Description, Motion) = (scenario.Describe(), scenario.Motion);
        (_contenders, _samples) = (Contender.AllFor(model), samples);
        _comparison = new Comparison(_contenders, scenario, options.Seed);
    }

    /// <summary>The faults, and any special motion and outage, in words.</summary>
    public string Description { get; }

    /// <summary>How the target moves.</summary>
    public TargetMotion Motion { get; }

    /// <summary>
    /// Scores each estimator on each of its quantities, on all cores. The model's own estimator comes first.
    /// </summary>
    public IReadOnlyList<EstimatorScore> Run(int runs)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(runs);
        return
        [
            .. _comparison
                .Run(runs)
                .Zip(_comparison.Time())
                .SelectMany(timed =>
                    timed.First.Quantities.Select(quantity => new EstimatorScore(timed.First, quantity, timed.Second))
                ),
        ];
    }

    /// <summary>
    /// Each observer's variance and error over the first 50 steps, with their bounds. It is empty unless the model is
    /// coo with one state and one channel.
    /// </summary>
    public IReadOnlyList<StepCurves> ByStep(int runs)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(runs);
        if (_contenders[0].Model is not { EstimatorKind: EstimatorKind.Coo, Info: { StateCount: 1, ChannelCount: 1 } })
        {
            return [];
        }

        int steps = Math.Min(_samples, MostStepsDrawn);
        (double[][] variances, double[][] squares) = _comparison.ByStep(runs, steps);
        return
        [
            .. _contenders.Select(
                (one, index) =>
                    new StepCurves(
                        one.Name,
                        variances[index],
                        squares[index],
                        ScalarBounds.ByStep(
                            one.Model.Definition,
                            steps,
                            one.Model.Definition.Settings.Output == Output.Current
                        )
                    )
            ),
        ];
    }

    /// <summary>
    /// One run, for a picture: the state that the sensor sees best, its true values, and each estimator's errors in it.
    /// </summary>
    public (string State, double[] Truth, double[][] Errors) Trace() => _comparison.Trace();
}
