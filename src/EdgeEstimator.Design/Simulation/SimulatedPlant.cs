using EdgeEstimator.Design.Models;

namespace EdgeEstimator.Design.Simulation;

/// <summary>The truth behind a simulated sensor. No method allocates.</summary>
internal abstract class SimulatedPlant(int states)
{
    /// <summary>The true value of everything that the estimator estimates, in the same order.</summary>
    public double[] State { get; } = new double[states];

    /// <summary>
    /// A plant that moves exactly as the model says, so that an honest estimator's deviations must fit.
    /// </summary>
    public static SimulatedPlant AsModelled(ModelDefinition definition, Random random) =>
        Estimators.Of(definition.Settings.Kind).Simulate(definition, random);

    /// <summary>
    /// A plant that is good to watch: a preset that would wander off for ever stays near, and
    /// disturbances come as pushes.
    /// </summary>
    public static SimulatedPlant ToWatch(ModelDefinition definition, Random random, TargetMotion? motion = null) =>
        motion is null && definition.Unknowns is not null
            ? new DisturbedPlant(definition, random, pushes: true)
            : Moving(motion ?? UsualMotion(definition, SweepingPlant.Suits(definition)), definition, random);

    /// <summary>
    /// The adaptive estimator has no one way of moving to be tried on, so it gets the targets that it is for.
    /// </summary>
    public static TargetMotion UsualMotion(ModelDefinition definition, bool sweeps) =>
        definition.Feeds.Any(feed => feed.Measure != Design.Measure.Position) ? TargetMotion.Moves
        : definition.Settings.Adapts ? TargetMotion.Mixed
        : sweeps ? TargetMotion.Sweep
        : TargetMotion.Modelled;

    /// <exception cref="InputException">The model's states are not those of such a target.</exception>
    public static SimulatedPlant Moving(TargetMotion motion, ModelDefinition definition, Random random) =>
        motion switch
        {
            TargetMotion.Modelled => AsModelled(definition, random),
            _ when definition.Feeds is [Feed first, ..] => new FusedPlant(
                definition,
                Moving(motion, definition.Alone(first with { Period = null }), random),
                random
            ),
            _ when !SweepingPlant.Suits(definition) || definition.Unknowns is not null => throw new InputException(
                "--motion needs a random-walk, constant-velocity or constant-acceleration plant without x0 or disturbances. Leave it out for this model."
            ),
            TargetMotion.Sweep => new SweepingPlant(definition, random),
            _ => new RestlessPlant(definition, motion, random),
        };

    /// <summary>Moves on one period.</summary>
    public abstract void Advance(double[] inputs);

    /// <summary>Writes what each channel would read if it had no noise.</summary>
    public abstract void Measure(double[] signal);

    public abstract void AddSensorNoise(double[] readings);
}
