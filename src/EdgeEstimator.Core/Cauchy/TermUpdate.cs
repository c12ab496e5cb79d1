using EdgeEstimator.Maths;

namespace EdgeEstimator.Cauchy;

/// <summary>
/// Takes a reading z of the first coordinate into a table. That convolves each term with exp(-γ |u| + j z u), and since
/// the exponent is straight between kinks, the integral is the term itself, rescaled, plus a new term for each kink.
/// </summary>
internal sealed class TermUpdate
{
    /// <summary>
    /// Two poles within this share of γ would cancel; the reading is then moved by a few times as much.
    /// </summary>
    /// <floats>1e-3</floats>
    private const double Nearness = 1e-6;
    private const int Attempts = 3;

    private readonly TermPrediction _prediction;

    // For each stretch, g / (slope + γ) and g / (slope - γ), as real and imaginary pairs.
    private readonly double[] _plus;
    private readonly double[] _minus;

    /// <summary>For each line, the term that it has given rise to, or -1.</summary>
    private readonly int[] _offspring;
    private TermTable? _target;
    private double _reading;
    private double _scale;

    public TermUpdate(int kinks, int lines)
    {
        _prediction = new TermPrediction(kinks);
        _plus = new double[2 * (kinks + 1)];
        _minus = new double[2 * (kinks + 1)];
        _offspring = new int[lines + 1];
    }

    public TermMoments Moments { get; } = new TermMoments();

    /// <summary>Whether a table has room for the source after so many noises and a reading.</summary>
    public static bool Fits(TermTable source, int noiseCount, TermTable target) =>
        (source.TermCount * (1 + noiseCount)) + source.LineCount <= target.Capacity
        && source.KinkCount + (source.LineCount == 0 ? 0 : 1) + noiseCount < target.Stride;

    /// <summary>
    /// Predicts and updates. With no target it only finds the moments. False if rounding has spoilt them.
    /// </summary>
    public bool TryRun(
        TermTable source,
        double[] map,
        double[] noises,
        int noiseCount,
        double reading,
        double scale,
        TermTable? target
    )
    {
        _scale = scale;
        bool done = false;
        for (int attempt = 0; attempt < Attempts && !done; attempt++)
        {
            _reading = reading + (3 * attempt * Nearness * scale);
            _prediction.Prepare(source, map, noises, noiseCount);

            // After an outage at the start, merged noises can leave one kink more than was foreseen.
            _target = target != null && _prediction.Term.KinkCount < target.Stride ? target : null;
            done = TryConvolveAll(source.TermCount);
        }

        done = done && Moments.TryFinish();
        if (target != null)
        {
            target.TermCount = done && _target != null ? target.TermCount : 0;
            target.Scale = Moments.Scale;
        }

        return done;
    }

    private bool TryConvolveAll(int terms)
    {
        TermTable term = _prediction.Term;
        Moments.Clear();
        if (_target != null)
        {
            _target.TermCount = 0;
            _target.KinkCount = term.KinkCount;
            for (int i = 0; i < term.KinkCount; i++)
            {
                _target.Kinks[i] = term.Kinks[i];
            }

            for (int i = 0; i <= _target.Capacity; i++)
            {
                _offspring[i] = -1;
            }
        }

        // The reading's own line takes the next free number.
        int readingLine = ++term.LineCount;
        for (int i = 0; i < terms; i++)
        {
            _prediction.Load(i);
            if (!TryKeepTerm(term))
            {
                return false;
            }

            for (int kink = 0; kink < term.KinkCount; kink++)
            {
                if (term.Lines[kink] != 0)
                {
                    AddOffspring(term, kink, readingLine);
                }
            }
        }

        if (_target != null)
        {
            _target.LineCount = term.LineCount;
        }

        return true;
    }

    /// <summary>Fills in the quotients, and keeps the term with their difference as its g.</summary>
    private bool TryKeepTerm(TermTable term)
    {
        double[] weights = term.Weights,
            plus = _plus,
            minus = _minus;
        int kinks = term.KinkCount,
            at = _target == null ? 0 : Append(_target, term.Centres[0], term.Centres[1]);
        double gamma = _scale,
            miss = _reading - term.Centres[0],
            width = 0,
            lean = weights[kinks],
            re = 0,
            im = 0;
        for (int i = 0; i < kinks; i++)
        {
            width += weights[i];
            lean -= weights[i] * term.Kinks[i];
        }

        // The exponent's slope on each stretch is slope - j miss, and nothing changes at a kink that this term lacks.
        double slope = width;
        for (int i = 0; i <= kinks; slope -= 2 * weights[i++])
        {
            if (i > 0 && term.Lines[i - 1] == 0)
            {
                plus[2 * i] = plus[(2 * i) - 2];
                plus[(2 * i) + 1] = plus[(2 * i) - 1];
                minus[2 * i] = minus[(2 * i) - 2];
                minus[(2 * i) + 1] = minus[(2 * i) - 1];
            }
            else if (
                TryDivide(term.Real[i], term.Imaginary[i], slope + gamma, miss, plus, 2 * i)
                && TryDivide(plus[2 * i], plus[(2 * i) + 1], slope - gamma, miss, minus, 2 * i)
            )
            {
                // The difference as a product, which does not cancel after a far reading.
                re = -2 * gamma * minus[2 * i];
                im = -2 * gamma * minus[(2 * i) + 1];
                TryDivide(term.Real[i], term.Imaginary[i], slope - gamma, miss, minus, 2 * i);
            }
            else
            {
                return false;
            }

            if (_target != null)
            {
                _target.Real[at + i] = re;
                _target.Imaginary[at + i] = im;
                _target.Weights[at + i] = weights[i];
                _target.Lines[at + i] = term.Lines[i];
            }
        }

        Moments.Add(re, im, term.Centres[0], width, term.Centres[1], lean);
        return true;
    }

    private void AddOffspring(TermTable term, int kink, int readingLine)
    {
        int kinks = term.KinkCount,
            left = 2 * kink,
            right = left + 2;
        double place = term.Kinks[kink],
            weight = term.Weights[kinks],
            second = term.Centres[1] - ((_reading - term.Centres[0]) * place);
        for (int i = 0; i < kinks; i++)
        {
            weight += term.Weights[i] * PortableMath.Abs(place - term.Kinks[i]);
        }

        double afterRe = _plus[left] - _plus[right],
            afterIm = _plus[left + 1] - _plus[right + 1];
        Moments.Add(afterRe, afterIm, _reading, _scale, second, weight - (_scale * place));
        TermTable? target = _target;
        if (target == null)
        {
            return;
        }

        int line = term.Lines[kink],
            at = _offspring[line];
        if (at < 0)
        {
            at = _offspring[line] = Append(target, _reading, second);
            for (int i = 0; i <= kinks; i++)
            {
                target.Real[at + i] = target.Imaginary[at + i] = 0;
                target.Weights[at + i] =
                    i == kink ? _scale
                    : i == kinks ? weight
                    : 0;
                target.Lines[at + i] =
                    i == kink ? line
                    : i == kinks ? readingLine
                    : 0;
            }
        }

        double beforeRe = _minus[left] - _minus[right],
            beforeIm = _minus[left + 1] - _minus[right + 1];
        for (int i = 0; i <= kinks; i++)
        {
            target.Real[at + i] += i <= kink ? beforeRe : afterRe;
            target.Imaginary[at + i] += i <= kink ? beforeIm : afterIm;
        }
    }

    private static int Append(TermTable table, double first, double second)
    {
        table.Centres[2 * table.TermCount] = first;
        table.Centres[(2 * table.TermCount) + 1] = second;
        return table.Stride * table.TermCount++;
    }

    /// <summary>Writes (re + j im) / (slope - j miss), unless that is nearly a division by zero.</summary>
    private bool TryDivide(double re, double im, double slope, double miss, double[] quotients, int at)
    {
        double size = (slope * slope) + (miss * miss);
        if (!(Nearness * Nearness * _scale * _scale < size))
        {
            return false;
        }

        double inverse = 1 / size;
        quotients[at] = ((re * slope) - (im * miss)) * inverse;
        quotients[at + 1] = ((im * slope) + (re * miss)) * inverse;
        return true;
    }
}
