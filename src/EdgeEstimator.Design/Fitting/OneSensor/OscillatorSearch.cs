using System.Numerics;
using EdgeEstimator.Design.Fitting.Sorting;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>Fits the oscillator: the spectrum suggests a frequency, and a simplex search does the rest.</summary>
internal static class OscillatorSearch
{
    private const int LeastCycles = 3;
    private const int MostEvaluations = 220;
    private const int LongestSpectrum = 1 << 14;

    /// <summary>A swing that dies faster than this is more likely the colour of a sensor's noise.</summary>
    private const double MostDampingUnasked = 0.35;

    /// <summary>
    /// A swing of fewer samples than this is a vibration that shakes the sensor, and not what it was set up to follow.
    /// </summary>
    private const double LeastSamplesUnasked = 6;

    /// <summary>The likeliest oscillator; null if it was not asked for and the series shows none.</summary>
    /// <param name="likelihood">The likelihood to search.</param>
    /// <param name="whole">The series in one piece, for its spectrum.</param>
    /// <param name="plain">The best of the other presets, whose noises give a start.</param>
    /// <param name="asked">Whether the user chose this preset.</param>
    public static Candidate? Find(Likelihood likelihood, Series whole, Candidate plain, bool asked)
    {
        double period = whole.Period;
        double[] even = Resample(whole);
        (double cyclesPerSample, double prominence) = FindPeak(even);
        if (!asked && (prominence < 12 || cyclesPerSample * LeastSamplesUnasked > 1))
        {
            return null;
        }

        double mean = even.Average(),
            spread = Math.Sqrt(even.Average(value => (value - mean) * (value - mean)));
        bool centred = Math.Abs(mean) < 0.1 * spread;
        double omega = 2 * Math.PI * cyclesPerSample / period,
            damping = 0.05;

        // A damped oscillator's position has the variance q / (4 ζ ω³).
        double noise =
            Math.Max(spread, plain.SensorNoise) * Math.Sqrt(4 * damping * Math.Pow(omega, 3)) / plain.SensorNoise;
        Candidate best = plain with { Score = double.NegativeInfinity };
        double bestValue = double.NegativeInfinity;
        int evaluations = 0;
        double Cost(MathNet.Numerics.LinearAlgebra.Vector<double> logs)
        {
            double Within(int i, double start, double least, double most) =>
                Math.Clamp(start * Math.Exp(logs[i]), least, most);
            var candidate = new Candidate(PlantKind.Oscillator, Within(0, noise, 1e-6 * noise, 1e4 * noise), 1)
            {
                Hertz = Within(1, cyclesPerSample, 0.1 * cyclesPerSample, 0.45) / period,
                Damping = Within(2, damping, 1e-5, 2),
                CentreNoise = centred ? null : Within(3, 0.01, 1e-5, 10) / Math.Sqrt(period),
            };
            (double value, Candidate scaled) =
                evaluations++ < MostEvaluations ? likelihood.Evaluate(candidate) : (bestValue, best);
            (bestValue, best) = value > bestValue ? (value, scaled) : (bestValue, best);
            return double.IsFinite(value) ? -value / likelihood.Series.Count : double.MaxValue;
        }

        double[] steps = centred ? [-1, 0.03, -1] : [-1, 0.03, -1, -1.5];
        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Cost),
                CreateVector.Dense<double>(steps.Length),
                CreateVector.Dense(steps),
                2e-5,
                MostEvaluations
            );
        }
        catch (MaximumIterationsException)
        {
            // The best so far will do.
        }

        return
            best.Kind == PlantKind.Oscillator
            && (asked || (best.Damping < MostDampingUnasked && best.Hertz * period * even.Length > LeastCycles))
            ? best
            : null;
    }

    /// <summary>The readings at whole periods, each held until the next.</summary>
    private static double[] Resample(Series series)
    {
        var even = new List<double> { series.Readings[0] };
        double due = 0;
        for (int row = 1; row < series.Count && even.Count < LongestSpectrum; row++)
        {
            for (due += Math.Min(series.Intervals[row] / series.Period, 100); due > 0.5; due--)
            {
                even.Add(series.Readings[due < 1.5 ? row : row - 1]);
            }
        }

        return [.. even];
    }

    /// <summary>
    /// The frequency whose power stands highest above that at two thirds of it and at one and a half times
    /// it, and by what factor.
    /// </summary>
    private static (double CyclesPerSample, double Prominence) FindPeak(double[] even)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * even.Length, 64));
        double mean = even.Average();
        var spectrum = new Complex[size];
        for (int i = 0; i < even.Length; i++)
        {
            spectrum[i] = (even[i] - mean) * Math.Pow(Math.Sin(Math.PI * (i + 0.5) / even.Length), 2);
        }

        Fourier.Forward(spectrum);
        double[] below = new double[(size / 2) + 1];
        for (int bin = 0; bin < size / 2; bin++)
        {
            below[bin + 1] = below[bin] + Math.Pow(spectrum[bin].Magnitude, 2);
        }

        double Power(double from, double to)
        {
            int first = Math.Min((int)from, (size / 2) - 1),
                last = Math.Clamp((int)to, first, (size / 2) - 1);
            return (below[last + 1] - below[first]) / (last + 1 - first);
        }

        // Velocity weighs the peaks, or the slow drift of any wandering signal would win.
        int lowest = Math.Min(LeastCycles * size / Math.Max(even.Length, 1), size / 4);
        double Prominence(int bin) =>
            Power(0.96 * bin, 1.04 * bin)
            / Math.Max(Math.Max(Power(0.3 * bin, 0.6 * bin) / 4, Power(1.4 * bin, 2 * bin)), double.Epsilon);
        int peak = Enumerable
            .Range(lowest, (int)(0.45 * size) - lowest)
            .MaxBy(bin =>
                Math.Max(
                    Power(0.96 * bin, 1.04 * bin)
                        - (3 * Math.Max(Power(0.3 * bin, 0.6 * bin) / 4, Power(1.4 * bin, 2 * bin))),
                    0
                ) * bin
            );
        peak = Enumerable.Range((int)(0.96 * peak), (int)(0.08 * peak) + 2).MaxBy(bin => Power(bin, bin));
        return (Math.Clamp((double)peak / size, 1.0 / size, 0.45), Prominence(peak));
    }
}
