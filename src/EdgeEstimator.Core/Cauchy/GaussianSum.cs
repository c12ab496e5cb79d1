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

    /// <floats>1e-20</floats>
    private const double Negligible = 1e-30;

    /// <summary>
    /// The chance of each rung, but for a common factor. The lowest has an eighth of the scale squared.
    /// </summary>
    private readonly double[] _chances = new double[MostRungs];
    private readonly Part _piece = new Part();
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
            part.Weight = part.FirstMean = part.SecondMean = part.First = part.Lean = part.Rest = 0;
        }

        _parts[0].Weight = 1;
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

        BeginMerging();
        _piece.First = _piece.First < scale * scale ? _piece.First : scale * scale;
        LayBinsAroundPiece();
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
        PortableMath.Exponent(first) + PortableMath.Exponent(second);

    private void AddNoise(double first, double second, double inSight)
    {
        BeginMerging();
        _piece.Widen(1, first, second);
        LayBinsAroundPiece();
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
                _piece.CopyFrom(part);
                _piece.Weight *= _chances[rung];
                _piece.Widen(share, first, second);
                MergePiece();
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

        double miss = reading - part.FirstMean;
        double noise = scale * scale / Rung,
            widest = Beyond * ((miss * miss) + part.First + (scale * scale));
        for (int rung = 0; rung < MostRungs && noise < widest; rung++, noise *= Rung)
        {
            double inverse = 1 / (part.First + noise),
                surprise = miss * miss * inverse;
            if (surprise < 200)
            {
                double move = part.First * inverse * miss;
                _piece.CopyFrom(part);
                _piece.Weight *= _chances[rung] * PortableMath.Sqrt(inverse) * PortableMath.Exp(-0.5 * surprise);
                _piece.FirstMean += move;
                _piece.SecondMean += part.Lean * move;
                _piece.First *= inverse * noise;
                MergePiece();
            }
        }
    }

    /// <summary>Empties the bins, and makes the piece a copy of the heaviest part.</summary>
    private void BeginMerging()
    {
        _heaviest = _parts[0];
        for (int bin = 0; bin < Bins; bin++)
        {
            _heaviest = _heaviest.Weight < _parts[bin].Weight ? _parts[bin] : _heaviest;
            _next[bin].Weight = 0;
        }

        _piece.CopyFrom(_heaviest);
    }

    /// <summary>The piece has by now the size that the heaviest part is about to get.</summary>
    private void LayBinsAroundPiece() =>
        _lowestSize = SizeOf(_piece.First, _piece.Second) - (BinsBelowTheHeaviest * BitsToABin);

    private void MergePiece()
    {
        // A narrow part far away counts as wide. Merged with the narrow ones nearby, it would blur the peak for good.
        double across = _piece.FirstMean - _heaviest.FirstMean,
            along = _piece.SecondMean - _heaviest.SecondMean;
        int bin =
            (SizeOf(_piece.First + (across * across), _piece.Second + (along * along)) - _lowestSize) / BitsToABin;
        bin = bin < 0 ? 0 : bin;
        _next[bin < Bins ? bin : Bins - 1].Absorb(_piece);
    }

    private bool TryEndMerging()
    {
        Part[] merged = _next;
        _next = _parts;
        _parts = merged;
        Whole.Weight = 0;
        foreach (Part part in merged)
        {
            Whole.Absorb(part);
        }

        foreach (Part part in merged)
        {
            part.Weight = Negligible * Whole.Weight < part.Weight ? part.Weight / Whole.Weight : 0;
        }

        return -Whole.Weight < 0;
    }
}
