using EdgeEstimator.Design.Models;
using EdgeEstimator.Plane;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeEstimator.Design.Fitting.Plane;

/// <summary>
/// Learns the anchors' offsets, the radio's scale and the tag's height by robust least squares, with the tag's places
/// free. The offsets are drawn toward a common one, and what the path cannot show stays at its usual value.
/// </summary>
internal sealed class Survey
{
    private const int Rounds = 25;

    /// <summary>A range that misses by this many deviations has half its weight.</summary>
    private const double HalfWeight = 2.4;

    /// <summary>A range's error goes with the place, so all visits within this many deviations count as one.</summary>
    private const double Cell = 12;

    /// <summary>By how much a radio's scale is usually off.</summary>
    private const double ScaleError = 0.035;

    /// <summary>Ranges may be in another unit than the places, or all be off by a good share of the layout's size.</summary>
    private static readonly (double Unit, double Offset)[] Starts =
    [
        .. new[] { 1, 10, 100, 1000, 0.1, 0.01, 0.001, 3.281, 39.37, 0.3048, 0.0254 }.Select(unit => (unit, 0.0)),
        .. new[] { 0.3, 0.6, 1, -0.3 }.Select(offset => (1.0, offset)),
    ];

    private readonly Layout _layout;
    private readonly Epoch[] _epochs;
    private readonly int _anchors;

    /// <summary>The offsets, then the scale, then the height.</summary>
    private Vector<double> _values;

    public Survey(Layout layout, Epoch[] epochs)
    {
        (_layout, _epochs, _anchors) = (layout, epochs, layout.Anchors.Count);
        _values = CreateVector.Dense<double>(_anchors + 2);
        _values[^1] = layout.Middle[2] - (layout.LacksHeight ? layout.Size / 4 : 0);

        // The worse misses tell the starts apart, since any start fits some ranges. With none to spare, all would fit.
        Epoch[] few = [.. epochs.Where((_, at) => at % (1 + (epochs.Length / 30)) == 0)];
        (double unit, double common) = Starts
            .Take(_anchors <= layout.Axes ? 1 : Starts.Length)
            .MinBy(start =>
            {
                Locate(start.Unit, start.Offset, few);
                return (
                        start.Unit != 1 ? 4
                        : start.Offset != 0 ? 2
                        : 1
                    ) * UsualMiss(few, 0.8);
            });
        Locate(unit, common, epochs);
        Noise = UsualMiss(epochs);
        double offset = Math.Min(Noise, unit * layout.Size / 10);
        Matrix<double> prior = CreateMatrix.Dense(_values.Count, _values.Count, (i, j) => i < _anchors && j < _anchors
                ? offset * offset * (i == j ? 10 : 9)
            : i != j ? 0
            : Math.Pow(i == _anchors ? ScaleError * unit : layout.Size * (layout.LacksHeight ? 0.5 : 1e-6), 2));
        (Vector<double> usual, Matrix<double> known, Matrix<double> left) = (_values, prior.Inverse(), prior);
        for (int round = 0; round < Rounds; round++)
        {
            left = Improve(known, usual, left);
        }

        // The part of each offset that is its own is a tenth of its prior variance.
        Matrix<double> own = CreateMatrix.Dense(_anchors, _anchors, (i, j) => (i == j ? 1 : 0) - (1.0 / _anchors));
        Vector<double> doubts = (own * left.SubMatrix(0, _anchors, 0, _anchors) * own).Diagonal() / (offset * offset);
        ShowsOffsets = doubts
            .Where((_, anchor) => epochs.Any(epoch => double.IsFinite(epoch.Ranges[anchor])))
            .All(doubt => doubt < 0.15);
        ShowsScale = left[_anchors, _anchors] < 0.5 * prior[_anchors, _anchors];
    }

    public double[] Offsets => [.. _values.Take(_anchors)];

    public double Scale => _values[_anchors];

    public double Height => _values[^1];

    /// <summary>The standard deviation of a range about what the places explain.</summary>
    public double Noise { get; private set; }

    /// <summary>The variance of a coordinate at a usual place, for ranges of variance 1.</summary>
    public double Dilution { get; private set; }

    /// <summary>The same from what is left in doubt of the offsets and the scale.</summary>
    public double Doubt { get; private set; }

    public bool ShowsOffsets { get; }

    public bool ShowsScale { get; }

    /// <summary>Places the tag as if the ranges had this unit and this share of the size as their offset.</summary>
    private void Locate(double unit, double offset, Epoch[] epochs)
    {
        _values.SetSubVector(0, _anchors, CreateVector.Dense(_anchors, offset * _layout.Size));
        _values[_anchors] = unit;
        var settings = new RangeSettings
        {
            Scale = unit,
            Height = Height,
            SensorNoise = 0.1 * unit * _layout.Size,
        };
        var locator = new Locator(_layout.Axes, _anchors, Equations(settings), new RangeNoise(settings), settings);
        double[] last = _layout.Middle.ToArray();
        foreach (Epoch epoch in epochs)
        {
            locator.Reset();
            foreach ((int anchor, double range) in epoch.Ranges.Index())
            {
                locator.Note(anchor, double.IsFinite(range), range, 0);
            }

            last = locator.Find(last, isLost: true) ? [.. locator.Place] : last;
            last.CopyTo(epoch.Place, 0);
        }
    }

    private RangeEquations Equations(RangeSettings settings) =>
        new(_layout.Axes, _layout.Places.ToRowMajorArray(), Offsets, settings);

    /// <summary>A place that is free takes up some of the misses, which is made good. A true one takes up none.</summary>
    private double UsualMiss(Epoch[] epochs, double share = 0.5)
    {
        RangeEquations equations = Equations(new RangeSettings { Scale = Scale, Height = Height });
        IEnumerable<double> misses =
            from epoch in epochs
            let heard = epoch.Ranges.Count(double.IsFinite)
            let free = _layout.Axes - epoch.Truth.Take(_layout.Axes).Count(double.IsFinite)
            from range in epoch.Ranges.Index()
            where double.IsFinite(range.Item) && heard > free
            select Math.Abs(range.Item - equations.Range(range.Index, epoch.Place))
                * Math.Sqrt((double)heard / (heard - free));

        return Math.Max(
            1.48 * misses.DefaultIfEmpty(0.02 * Scale * _layout.Size).Quantile(share),
            1e-5 * Scale * _layout.Size
        );
    }

    /// <summary>One step of Gauss and Newton, with the places eliminated. It gives the covariance that is left.</summary>
    private Matrix<double> Improve(Matrix<double> known, Vector<double> usual, Matrix<double> left)
    {
        int axes = _layout.Axes;
        RangeEquations equations = Equations(new RangeSettings { Scale = Scale, Height = Height });
        (double, double) CellOf(Epoch epoch) =>
            (Math.Round(Scale * epoch.Place[0] / (Cell * Noise)), Math.Round(Scale * epoch.Place[1] / (Cell * Noise)));
        var visits = _epochs.CountBy(CellOf).ToDictionary();
        (Matrix<double> normal, Vector<double> pull) = (known.Clone(), known * (usual - _values));
        List<(Epoch Epoch, Vector<double> Step, Matrix<double> Lever, double Dilution)> moves = [];
        foreach (Epoch epoch in _epochs)
        {
            // The last rows hold each coordinate: firmly at its true value, or else loosely where it is.
            (Matrix<double> byPlace, Matrix<double> byValue) = (
                CreateMatrix.Dense<double>(_anchors + axes, axes),
                CreateMatrix.Dense<double>(_anchors + axes, _values.Count)
            );
            Vector<double> misses = CreateVector.Dense<double>(_anchors + axes);
            foreach ((int anchor, double range) in epoch.Ranges.Index().Where(range => double.IsFinite(range.Item)))
            {
                double expected = equations.Range(anchor, epoch.Place),
                    distance = Math.Max((expected - _values[anchor]) / Scale, 1e-9),
                    weight = 1 / double.Hypot(Noise, (range - expected) / HalfWeight);
                misses[anchor] = weight * (range - expected);
                byPlace.SetRow(anchor, [.. equations.Slopes.Take(axes).Select(slope => weight * slope)]);
                (byValue[anchor, anchor], byValue[anchor, _anchors]) = (weight, weight * distance);
                byValue[anchor, _anchors + 1] = weight * Scale * (Height - _layout.Places[anchor, 2]) / distance;
            }

            double dilution = (
                byPlace.TransposeThisAndMultiply(byPlace) + CreateMatrix.DenseDiagonal(axes, Math.Pow(_layout.Size, -2))
            )
                .Inverse()
                .Diagonal()
                .Take(2)
                .Average();
            for (int axis = 0; axis < axes; axis++)
            {
                bool isKnown = double.IsFinite(epoch.Truth[axis]);
                byPlace[_anchors + axis, axis] = isKnown ? 30 * Scale / Noise : 0.3 / _layout.Size;
                misses[_anchors + axis] = isKnown
                    ? byPlace[_anchors + axis, axis] * (epoch.Truth[axis] - epoch.Place[axis])
                    : 0;
            }

            Matrix<double> solving = byPlace.TransposeThisAndMultiply(byPlace).Inverse().TransposeAndMultiply(byPlace),
                lever = solving * byValue,
                unexplained = (byValue - (byPlace * lever)) / visits[CellOf(epoch)];
            normal += unexplained.TransposeThisAndMultiply(byValue);
            pull += unexplained.TransposeThisAndMultiply(misses);
            moves.Add((epoch, solving * misses, lever, dilution));
        }

        Vector<double> step = normal.Solve(pull);
        Dilution = moves.Select(move => move.Dilution).Median() / (Noise * Noise);
        Doubt = moves
            .Select(move => (move.Lever * left).TransposeAndMultiply(move.Lever).Diagonal().Take(2).Average())
            .Median();
        _values += step;
        moves.ForEach(move =>
            (CreateVector.Dense(move.Epoch.Place[..axes]) + move.Step - (move.Lever * step))
                .ToArray()
                .CopyTo(move.Epoch.Place, 0)
        );
        Noise = UsualMiss(_epochs);
        return normal.Inverse();
    }
}
