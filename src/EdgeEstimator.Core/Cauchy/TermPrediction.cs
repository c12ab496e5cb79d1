using EdgeEstimator.Linear;
using EdgeEstimator.Maths;

namespace EdgeEstimator.Cauchy;

/// <summary>Gives a table's terms, one at a time, as they are after a linear map and fresh noise.</summary>
internal sealed class TermPrediction
{
    /// <summary>Directions closer than this are the same one, but for rounding.</summary>
    /// <floats>1e-5</floats>
    private const double Parallel = 1e-11;

    // For each old direction, then each noise: its kink, the index of that kink, and what its weight is multiplied by.
    private readonly double[] _unsorted;
    private readonly int[] _targets;
    private readonly double[] _stretches;

    /// <summary>
    /// For each new stretch between kinks, the old one; its complement where ν lands in the other half-plane.
    /// </summary>
    private readonly int[] _origins;
    private readonly double[] _map = new double[4];
    private TermTable _source;
    private int _directions;

    public TermPrediction(int kinks)
    {
        _source = Term = new TermTable(1, kinks);
        _unsorted = new double[kinks];
        _targets = new int[kinks];
        _stretches = new double[kinks];
        _origins = new int[kinks + 1];
    }

    /// <summary>The new kinks, and the term last loaded.</summary>
    public TermTable Term { get; }

    /// <summary>Whether a reading of the first coordinate sees a vector.</summary>
    public static bool IsSeen(double first, double second) =>
        Parallel * PortableMath.Abs(second) < PortableMath.Abs(first);

    /// <summary>
    /// Works out what all terms share. The noises are pairs of numbers, each a Cauchy direction times its scale.
    /// </summary>
    public void Prepare(TermTable source, double[] map, double[] noises, int noiseCount)
    {
        _source = source;
        Matrices.Copy(map, _map);
        Term.KinkCount = _directions = 0;
        Term.LineCount = source.LineCount;
        for (int i = 0; i < source.KinkCount; i++)
        {
            AddDirection(map[0] - (map[1] * source.Kinks[i]), map[2] - (map[3] * source.Kinks[i]));
        }

        AddDirection(map[1], map[3]);
        for (int i = 0; i < noiseCount; i++)
        {
            AddDirection(noises[2 * i], noises[(2 * i) + 1]);
        }

        for (int i = 0; i < _directions; i++)
        {
            _targets[i] = _targets[i] < 0 ? Term.KinkCount : CountBelow(Term, _unsorted[i]);
        }

        for (int stretch = 0; stretch <= Term.KinkCount; stretch++)
        {
            double u = Inside(stretch),
                first = (map[0] * u) + map[2],
                second = (map[1] * u) + map[3];
            int origin =
                PortableMath.Abs(second) <= 0 ? (first < 0 ? 0 : source.KinkCount) : CountBelow(source, first / second);
            _origins[stretch] = second < 0 ? ~origin : origin;
        }
    }

    public void Load(int term)
    {
        TermTable source = _source,
            loaded = Term;
        double[] weights = loaded.Weights;
        int[] lines = loaded.Lines;
        int at = term * source.Stride,
            old = source.KinkCount;
        double first = source.Centres[2 * term],
            second = source.Centres[(2 * term) + 1],
            scale = source.Scale;
        loaded.Centres[0] = (_map[0] * first) + (_map[1] * second);
        loaded.Centres[1] = (_map[2] * first) + (_map[3] * second);
        for (int i = 0; i <= loaded.KinkCount; i++)
        {
            int origin = _origins[i];
            loaded.Real[i] = scale * source.Real[at + (origin < 0 ? ~origin : origin)];
            loaded.Imaginary[i] =
                origin < 0 ? -scale * source.Imaginary[at + ~origin] : scale * source.Imaginary[at + origin];
            weights[i] = lines[i] = 0;
        }

        for (int i = 0; i < _directions; i++)
        {
            if (i > old || source.Lines[at + i] != 0)
            {
                int target = _targets[i];
                weights[target] += i > old ? _stretches[i] : _stretches[i] * source.Weights[at + i];
                lines[target] =
                    lines[target] != 0 ? lines[target]
                    : i > old ? ++loaded.LineCount
                    : source.Lines[at + i];
            }
        }
    }

    private static int CountBelow(TermTable table, double value)
    {
        int count = 0;
        while (count < table.KinkCount && table.Kinks[count] < value)
        {
            count++;
        }

        return count;
    }

    /// <summary>|a·ν| = |a₁| |u - kink|, with the kink at -a₂ / a₁.</summary>
    private void AddDirection(double first, double second)
    {
        bool seen = IsSeen(first, second);
        _targets[_directions] = seen ? 0 : -1;
        _stretches[_directions] = PortableMath.Abs(seen ? first : second);
        _unsorted[_directions++] = seen ? InsertKink(-second / first) : 0;
    }

    /// <summary>Returns the kink, or the one already there that stands for it.</summary>
    private double InsertKink(double kink)
    {
        double[] kinks = Term.Kinks;
        double slack = Parallel * PortableMath.Abs(kink);
        int place = CountBelow(Term, kink - slack);
        if (place < Term.KinkCount && kinks[place] <= kink + slack)
        {
            return kinks[place];
        }

        for (int i = Term.KinkCount++; i > place; i--)
        {
            kinks[i] = kinks[i - 1];
        }

        return kinks[place] = kink;
    }

    private double Inside(int stretch)
    {
        double[] kinks = Term.Kinks;
        int count = Term.KinkCount;
        return count == 0 ? 0
            : stretch == 0 ? kinks[0] - 1 - PortableMath.Abs(kinks[0])
            : stretch == count ? kinks[count - 1] + 1 + PortableMath.Abs(kinks[count - 1])
            : 0.5 * (kinks[stretch - 1] + kinks[stretch]);
    }
}
