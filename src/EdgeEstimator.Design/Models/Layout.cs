using EdgeEstimator.Logs;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>Where some anchors stand, and what ranges to them can show.</summary>
internal sealed class Layout
{
    public const string Mirror =
        "The anchors lie on one line, so ranges cannot tell a place from its mirror image in that line. The estimate may be on the wrong side; move an anchor off the line.";

    public const string NoHeight =
        "The anchors lie in one plane, so ranges give no height: above it and below it look alike. Only x and y are estimated, for a tag that keeps to anchors.height.";

    /// <summary>A layout that is thinner than this share of its length counts as flat.</summary>
    private const double Flat = 0.05;

    /// <exception cref="InputException">They are too few or too many, or two share a name.</exception>
    public Layout(IReadOnlyList<Anchor> anchors)
    {
        if (
            anchors.Count is < 2 or > ModelInfo.MostAnchors
            || anchors.DistinctBy(anchor => anchor.Name).Count() < anchors.Count
        )
        {
            throw new InputException(
                $"There must be from 2 to {ModelInfo.MostAnchors} anchors, each with a name of its own."
            );
        }

        Anchors = anchors;
        Places = CreateMatrix.DenseOfRowArrays(anchors.Select(anchor => new[] { anchor.X, anchor.Y, anchor.Z ?? 0 }));
        Middle = Places.ColumnSums() / anchors.Count;
        Matrix<double> about = Places.MapIndexed((_, axis, value) => value - Middle[axis], Zeros.Include);
        Vector<double> sizes = about.Svd().S,
            fromAbove = about.RemoveColumn(2).Svd().S;
        Size = fromAbove[0] / Math.Sqrt(anchors.Count) is >= 1e-6 and <= 1e8 and double size
            ? size
            : throw new InputException("The anchors must stand apart in x or y, by less than 100 million.");
        Axes = sizes.Count == 3 && sizes[2] > Flat * sizes[0] ? 3 : 2;
        IsLine = fromAbove[1] < Flat * fromAbove[0];
    }

    public IReadOnlyList<Anchor> Anchors { get; }

    /// <summary>A row of x, y and z for each anchor.</summary>
    public Matrix<double> Places { get; }

    public Vector<double> Middle { get; }

    /// <summary>How far the anchors usually lie from their middle, along their longest way.</summary>
    public double Size { get; }

    /// <summary>How many coordinates the ranges show.</summary>
    public int Axes { get; }

    public bool IsLine { get; }

    /// <summary>Whether the anchors have heights, but the tag's must be taken for fixed.</summary>
    public bool LacksHeight => Axes == 2 && Anchors[0].Z is not null;

    public double[] Offsets => [.. Anchors.Select(anchor => anchor.Offset)];
}
