using System;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Cauchy;

/// <summary>
/// The density of two states as a sum of Gaussians, for a plant that is remembered for longer than a window lasts.
/// Cauchy noise is Gaussian noise of a random width, so each noise splits every part along a ladder of widths, and
/// parts of about one size are merged again. The first coordinate is what the last reading measured.
/// </summary>
internal sealed class GaussianSum
{
    /// <summary>
    /// Each rung has this many times the variance of the one below. The ladder then gives a Cauchy density to 2%.
    /// </summary>
    private const double Rung = 8;
    private const int MostRungs = 48;

    /// <summary>
    /// Rungs wider than this many times all that is in sight, in variance, change the result by a thousandth.
    /// </summary>
    private const double Beyond = 512;

    /// <summary>Parts are merged if the products of their two variances lie within four powers of two.</summary>
    private const int BitsToABin = 4;
    private const int Bins = 32;
    private const int BinsBelowTheHeaviest = 7;

    private const double Negligible = 1e-30;

    /// <summary>
    /// The chance of each rung, but for a common factor. The lowest has an eighth of the scale squared.
    /// </summary>
    private readonly double[] _chances = new double[MostRungs];
    private Part[] _parts = new Part[Bins];
    private Part[] _next = new Part[Bins];
    private Part _heaviest;
    private int _lowestSize;

    public GaussianSum()
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            _parts[bin] = new Part();
            _next[bin] = new Part();
        }

        _heaviest = _parts[0];

        // The scale over the width is the size of a standard Gaussian draw.
        double square = Rung;
        for (int rung = 0; rung < MostRungs; rung++, square /= Rung)
        {
            _chances[rung] = PortableMath.Sqrt(square) * PortableMath.Exp(-0.5 * square);
        }
    }

    /// <summary>The mean and covariance after the last reading.</summary>
    public Part Whole { get; } = new Part();

    /// <summary>Becomes the density of a state that is known to be zero.</summary>
    public void Start()
    {
        foreach (Part part in _parts)
        {
            part.Weight = 0;
        }

        _parts[0].Absorb(1, 0, 0, 0, 0, 0);
    }

    /// <summary>Maps the coordinates, adds noises and takes in a reading. False if that leaves no density.</summary>
    public bool TryRun(double[] map, double[] noises, int noiseCount, double reading, double scale)
    {
        foreach (Part part in _parts)
        {
            part.Map(map);
        }

        // The parts lie about zero, so the reading is also how far they missed it.
        for (int noise = 0; noise < noiseCount; noise++)
        {
            AddNoise(noises[2 * noise], noises[(2 * noise) + 1], (reading * reading) + (scale * scale));
        }

        BeginMerging(0, 0);
        foreach (Part part in _parts)
        {
            Fuse(part, reading, scale);
        }

        return TryEndMerging() && Whole.First + Whole.Second < Coasting.LargestSize;
    }

    public void Shift(double first, double second)
    {
        foreach (Part part in _parts)
        {
            part.FirstMean += first;
            part.SecondMean += second;
        }
    }

    /// <summary>
    /// The sum of the two variances' binary exponents, which no unit changes by more than a constant.
    /// </summary>
    private static int SizeOf(double first, double second) =>
        (int)((BitConverter.DoubleToInt64Bits(first) >> 52) + (BitConverter.DoubleToInt64Bits(second) >> 52));

    private void AddNoise(double first, double second, double inSight)
    {
        BeginMerging(first * first, second * second);
        foreach (Part part in _parts)
        {
            double widest = Beyond * (inSight + part.First + (first * first)),
                share = 1 / Rung;
            for (
                int rung = 0;
                part.Weight != 0 && rung < MostRungs && share * first * first < widest;
                rung++, share *= Rung
            )
            {
                Merge(
                    part.Weight * _chances[rung],
                    part.FirstMean,
                    part.SecondMean,
                    part.First + (share * first * first),
                    part.Covariance + (share * first * second),
                    part.Second + (share * second * second)
                );
            }
        }

        TryEndMerging();
    }

    private void Fuse(Part part, double reading, double scale)
    {
        if (part.Weight == 0)
        {
            return;
        }

        // The second coordinate is a multiple of the first, and a rest that no reading of that changes.
        double miss = reading - part.FirstMean,
            lean = Linear.FactoredCovariance.Divide(part.Covariance, part.First),
            rest = Linear.FactoredCovariance.Remainder(part.Second - (lean * part.Covariance), part.Second);
        double noise = scale * scale / Rung,
            widest = Beyond * ((miss * miss) + part.First + (scale * scale));
        for (int rung = 0; rung < MostRungs && noise < widest; rung++, noise *= Rung)
        {
            double inverse = 1 / (part.First + noise),
                surprise = miss * miss * inverse;
            if (surprise < 200)
            {
                double move = part.First * inverse * miss,
                    left = part.First * inverse * noise;
                Merge(
                    part.Weight * _chances[rung] * PortableMath.Sqrt(inverse) * PortableMath.Exp(-0.5 * surprise),
                    part.FirstMean + move,
                    part.SecondMean + (lean * move),
                    left,
                    lean * left,
                    rest + (lean * lean * left)
                );
            }
        }
    }

    /// <summary>Lays the bins around the heaviest part, as it will be with the given variances added.</summary>
    private void BeginMerging(double first, double second)
    {
        Part heaviest = _parts[0];
        for (int bin = 0; bin < Bins; bin++)
        {
            heaviest = heaviest.Weight < _parts[bin].Weight ? _parts[bin] : heaviest;
            _next[bin].Weight = 0;
        }

        _heaviest = heaviest;
        _lowestSize = SizeOf(heaviest.First + first, heaviest.Second + second) - (BinsBelowTheHeaviest * BitsToABin);
    }

    private void Merge(
        double weight,
        double firstMean,
        double secondMean,
        double first,
        double covariance,
        double second
    )
    {
        // A narrow part far away counts as wide. Merged with the narrow ones nearby, it would blur the peak for good.
        double across = firstMean - _heaviest.FirstMean,
            along = secondMean - _heaviest.SecondMean;
        int bin = (SizeOf(first + (across * across), second + (along * along)) - _lowestSize) / BitsToABin;
        bin = bin < 0 ? 0 : bin;
        _next[bin < Bins ? bin : Bins - 1].Absorb(weight, firstMean, secondMean, first, covariance, second);
    }

    private bool TryEndMerging()
    {
        Part[] merged = _next;
        _next = _parts;
        _parts = merged;
        Whole.Weight = 0;
        foreach (Part part in merged)
        {
            Whole.Absorb(part.Weight, part.FirstMean, part.SecondMean, part.First, part.Covariance, part.Second);
        }

        foreach (Part part in merged)
        {
            part.Weight = Negligible * Whole.Weight < part.Weight ? part.Weight / Whole.Weight : 0;
        }

        return -Whole.Weight < 0;
    }
}
