using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models;

/// <summary>What a model file says, in numbers. The period is in seconds.</summary>
internal sealed record ModelDefinition(double Period, Plant Plant, Sensor Sensor, EstimatorSettings Settings)
{
    private const double DefaultStaleSeconds = 1;
    private const int LeastDefaultStaleSamples = 10;

    public uint Fingerprint { get; init; }

    /// <summary>For coo; otherwise null.</summary>
    public Equations? Equations { get; init; }

    /// <summary>For joint; otherwise null.</summary>
    public Unknowns? Unknowns { get; init; }

    /// <summary>For tilt; otherwise null.</summary>
    public Imu? Imu { get; init; }

    /// <summary>For ranges; otherwise null.</summary>
    public Layout? Layout { get; init; }

    /// <summary>Whatever else an estimator's own reader found, for its own design.</summary>
    public object? Details { get; init; }

    /// <summary>For adaptive. Beside these, the plant is the constant-velocity preset of its steady motion.</summary>
    public Motions Motions { get; init; } = new();

    /// <summary>
    /// For fusion: one for each channel, the positions first. <see cref="Sensor"/> then only sums them up.
    /// </summary>
    public IReadOnlyList<Feed> Feeds { get; init; } = [];

    /// <summary>This adaptive model's motion, seen by several sensors.</summary>
    public ModelDefinition Fusing(IReadOnlyList<Feed> feeds) =>
        this with
        {
            Feeds = feeds,
            Settings = Settings with { Kind = EstimatorKind.Fusion },
            Sensor = feeds[0].Sensor with
            {
                C = CreateMatrix.Dense(feeds.Count, Plant.StateCount, (channel, state) =>
                    state == (int)feeds[channel].Measure ? 1.0 : 0
                ),
                R = CreateMatrix.DenseOfDiagonalArray([.. feeds.Select(feed => feed.Sensor.R[0, 0])]),
            },
        };

    /// <summary>The adaptive model of one of the fused sensors.</summary>
    public ModelDefinition Alone(Feed feed) =>
        this with
        {
            Feeds = [],
            Period = feed.Period ?? Period,
            Sensor = feed.Sensor,
            Settings = Settings with
            {
                Kind = EstimatorKind.Adaptive,
                JumpReadings = feed.JumpReadings ?? Settings.JumpReadings,
            },
        };

    /// <summary>
    /// The same model as a linear filter runs it, with a further state for each of the sensor's drifts.
    /// </summary>
    public ModelDefinition WithDriftStates()
    {
        if (Sensor.Drifts is not [_, ..] drifts)
        {
            return this;
        }

        // A drift that fades at the rate 1/τ keeps the variance σ² if white noise of the density 2σ²/τ drives it.
        static Matrix<double> Beside(Matrix<double> matrix, IEnumerable<double> diagonal) =>
            matrix.DiagonalStack(CreateMatrix.DenseOfDiagonalArray([.. diagonal]));
        int n = Plant.StateCount + drifts.Length;
        var rates = new Dynamics(
            Beside(Plant.Rates!.A, drifts.Select(drift => -1 / drift.Seconds)),
            CreateMatrix.Dense<double>(n, 0),
            Beside(Plant.Rates.Q, drifts.Select(drift => 2 * drift.Deviation * drift.Deviation / drift.Seconds))
        );
        Plant plant = Plant.FromContinuous(
            Plant.Kind,
            [.. Plant.StateNames, .. drifts.Select(_ => "drift")],
            rates,
            Period
        ) with
        {
            X0 = Plant.X0 is null ? null : CreateVector.Dense([.. Plant.X0, .. new double[drifts.Length]]),
            P0 = Plant.P0 is null ? null : Beside(Plant.P0, drifts.Select(drift => drift.Deviation * drift.Deviation)),
        };
        return this with
        {
            Plant = plant,
            Sensor = Sensor with
            {
                C = Sensor.C.Append(CreateMatrix.Dense(1, drifts.Length, 1.0)),
                Drift = null,
                SlowDrift = null,
            },
        };
    }

    /// <summary>Describes an estimator of this model, which may estimate further quantities after the states.</summary>
    public ModelInfo Describe(params IEnumerable<string> furtherNames)
    {
        double stale = Settings.StaleAfter / Period ?? Math.Max(DefaultStaleSeconds / Period, LeastDefaultStaleSamples);
        return new ModelInfo(
            [.. Plant.StateNames, .. furtherNames],
            Sensor.ChannelCount,
            Plant.InputCount,
            (long)Math.Round(Period * 1e6),
            (int)Math.Min(Math.Round(stale), 1e9),
            Feeds is [] ? Sensor.Screen : new ReadingScreen(),
            Fingerprint
        );
    }
}
