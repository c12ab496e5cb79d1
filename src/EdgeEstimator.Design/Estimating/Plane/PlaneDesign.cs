using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using EdgeEstimator.Plane;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Estimating.Plane;

/// <summary>What fixes and ranges have in common.</summary>
internal abstract class PlaneDesign(ModelDefinition definition) : EstimatorDesign(definition.Describe())
{
    public static readonly string[] Flat = ["x", "y", "z"],
        OnGlobe = ["latitude", "longitude", "altitude"];

    /// <summary>Its states are what <see cref="PlaneEstimator"/> gives for these coordinates.</summary>
    public static Plant PlantOf(ModelDocument document, string[] axes, double noise)
    {
        if (document.Has("plant.kind"))
        {
            throw document.Error(
                "plant.kind",
                "does not apply to a place, which has its own way of moving. Remove it."
            );
        }

        bool isOnGlobe = axes[0] == OnGlobe[0];
        string[] ways = isOnGlobe ? ["north", "east", "up"] : Flat,
            names =

            [
                .. axes,
                .. ways[..axes.Length].Select(way => $"{way}_velocity"),
                "speed",
                .. isOnGlobe ? ["course"] : Array.Empty<string>(),
            ];
        Matrix<double> one = CreateMatrix.DenseIdentity<double>(names.Length);
        return new Plant(
            PlantKind.Nonlinear,
            names,
            new Dynamics(one, CreateMatrix.Dense<double>(names.Length, 0), noise * noise * one)
        )
        {
            Angles = ["longitude", "course"],
        };
    }

    public abstract override PlaneEstimator Create();

    public override Runner Start(ModelDefinition definition) => new PlaneRunner(definition, Create());

    /// <summary>The names are given in full, since a user's own class may be called Plane.</summary>
    protected void Emit(CodeWriter code, string className, string coreClass, string settings, params string[] before) =>
        ConstructorClass.Write(
            code,
            className,
            Info,
            $"global::EdgeEstimator.Plane.{coreClass}",
            [CodeWriter.Literal(Info), .. before, settings.Insert("new ".Length, "global::EdgeEstimator.")],
            members: () => ConstructorClass.WriteStates(code, Info)
        );
}
