using EdgeEstimator.Design.Fitting.Sorting;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>
/// A sensor that filters its output, or is read faster than it measures, has noise that lasts for several samples, and
/// the likeliest model takes that noise for motion. Thinning the log makes such noise white again: the fitted noise
/// then grows and levels off, while the motion beneath it stays slow.
/// </summary>
/// <param name="Model">
/// The model for the full rate. Its sensor noise is raised, since several readings tell no more than one.
/// </param>
/// <param name="Deviation">The deviation of one reading.</param>
/// <param name="Samples">For about how many samples the noise lasts.</param>
internal sealed record NoiseColour(Candidate Model, double Deviation, int Samples)
{
    private const int LongestStride = 32;
    private const int LeastThinnedRows = 60;
    private const int MostThinnedRows = 1500;

    /// <summary>The noise must grow by this factor in all, and by less than the second at the next thinning.</summary>
    private const double Growth = 1.6;
    private const double Level = 1.2;

    /// <summary>A thinned fit that remembers fewer samples than this cannot tell noise from motion.</summary>
    private const double LeastMemory = 1.5;

    /// <summary>Null if the noise is white, or cannot be told from motion.</summary>
    /// <param name="whole">The likelihood of every reading.</param>
    /// <param name="likeliest">The model that maximises it.</param>
    /// <param name="fit">Fits the presets to a thinned series, and gives the best.</param>
    public static NoiseColour? Find(Likelihood whole, Candidate likeliest, Func<Likelihood, Candidate> fit)
    {
        // A filter that already averages over many samples has found the noise.
        if (likeliest.Kind == PlantKind.Oscillator || likeliest.Memory(whole.Series.Period) > LeastMemory)
        {
            return null;
        }

        Candidate last = likeliest;
        for (int stride = 2; stride <= LongestStride && whole.Series.Count / stride >= LeastThinnedRows; stride *= 2)
        {
            Candidate next = fit(whole.On(whole.Series.Thin(stride).Excerpt(MostThinnedRows, 3)));
            int samples = stride / 2;
            if (
                last.SensorNoise > Growth * likeliest.SensorNoise
                && Math.Abs(Math.Log(next.SensorNoise / last.SensorNoise)) < Math.Log(Level)
                && last.Memory(samples * whole.Series.Period) > LeastMemory
            )
            {
                return new NoiseColour(
                    last with
                    {
                        SensorNoise = last.SensorNoise * Math.Sqrt(samples),
                    },
                    last.SensorNoise,
                    samples
                );
            }

            last = next;
        }

        return null;
    }

    /// <summary>The constant-velocity model that smooths as much as this one.</summary>
    public NoiseColour WithVelocity(Likelihood whole)
    {
        const PlantKind Kind = PlantKind.ConstantVelocity;
        double period = whole.Series.Period;

        // With the same memory, a filter that has a velocity lets twice as much noise through.
        return this with
        {
            Model = new Candidate(
                Kind,
                Model.SensorNoise * Candidate.NoiseFor(Kind, 2 * Model.Memory(period), period),
                Model.SensorNoise
            ),
        };
    }
}
