using EdgeEstimator.Design.Estimating;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Design.Simulation;

namespace EdgeEstimator.Design;

/// <summary>Reads the [plant] and [sensor] sections.</summary>
internal delegate ModelDefinition DefinitionReader(
    ModelDocument document,
    PlantKind kind,
    double period,
    string? unit,
    EstimatorSettings settings
);

/// <summary>All that the library must know of one estimator. Whatever is left out is as for a linear filter.</summary>
/// <param name="Design">
/// Checks a model and does the heavy maths. It throws a <see cref="ModelException"/> for one that it cannot use.
/// </param>
internal sealed record EstimatorEntry(Func<ModelDefinition, EstimatorDesign> Design)
{
    /// <summary>The keys that it adds to the model file, each with its section.</summary>
    public string[] Keys { get; init; } = [];

    /// <summary>Reads its own keys of [estimator].</summary>
    public Func<ModelDocument, EstimatorSettings, EstimatorSettings> ReadSettings { get; init; } =
        (_, settings) => settings;

    public DefinitionReader Read { get; init; } = ModelReader.ReadLinear;

    /// <summary>Makes a target that moves exactly as the model says.</summary>
    public Func<ModelDefinition, Random, SimulatedPlant> Simulate { get; init; } =
        (definition, random) => new LinearPlant(definition, random);

    /// <summary>The faults that it claims to see through, or only lost readings if it trusts them.</summary>
    public Faults UsualFaults { get; init; } = new() { Loss = Faults.Mixed.Loss };

    /// <summary>The plant that it has if the model names none; null if the model must.</summary>
    public PlantKind? UsualPlant { get; init; }

    public bool CanReportPrediction { get; init; }
}
