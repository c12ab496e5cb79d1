using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Tests.Logs;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Tests.Fitting;

public sealed class FitTests
{
    private static readonly Plant Hand = Presets.Integrator(PlantKind.ConstantVelocity, 140, Motion.Period);

    private readonly Random _random = new(5);

    [Theory]
    [InlineData((int)PlantKind.RandomWalk, 8, 0)]
    [InlineData((int)PlantKind.RandomWalk, 40, 0)]
    [InlineData((int)PlantKind.ConstantVelocity, 140, 0)]
    [InlineData((int)PlantKind.ConstantVelocity, 140, 0.9)]
    [InlineData((int)PlantKind.ConstantAcceleration, 2000, 0)]
    public void It_finds_the_preset_and_its_noises(int kind, double noise, double jitter)
    {
        // A random walk has no velocity, so it must be asked for.
        PlantKind? asked = (PlantKind)kind == PlantKind.RandomWalk ? PlantKind.RandomWalk : null;
        FittedModel fitted = Motion
            .Of(Presets.Integrator((PlantKind)kind, noise, Motion.Period), 5000, _random, jitter: jitter)
            .Fit(asked);
        AssertNear(fitted.Model, (PlantKind)kind, noise);
        Assert.Equal(Candidate.UsualGate, fitted.Model.Gate);
        Assert.Empty(fitted.FailureCodes);
    }

    [Theory]
    [InlineData(0, 1.5, 0.05)]
    [InlineData(500, 4, 0.02)]
    [InlineData(500, 0.7, 0.15)]
    public void It_finds_an_oscillator(double centre, double hertz, double damping)
    {
        Candidate found = Motion
            .Of(Presets.Oscillator(hertz, damping, 300, null, Motion.Period), 5000, _random, centre)
            .Fit()
            .Model;
        AssertNear(found, PlantKind.Oscillator, 300);
        Assert.InRange(found.Hertz / hertz, 0.93, 1.07);
        Assert.Equal(centre != 0, found.CentreNoise is not null);
    }

    [Fact]
    public void Outliers_failure_codes_gaps_and_a_jump_do_not_fool_it()
    {
        FittedModel fitted = Motion
            .Of(Hand, 6000, _random, level: 1e6)
            .With(
                (row, reading) =>
                    _random.NextDouble() switch
                    {
                        < 0.05 => 8190,
                        < 0.07 => 8191,
                        < 0.10 => 123456,
                        < 0.15 => Normal.Sample(_random, 0, 3),
                        < 0.20 => reading + (_random.Next(60, 900) * (row % 2 == 0 ? 1 : -1)),
                        < 0.25 => double.NaN,
                        _ => reading + (row > 3000 ? 700 : 0),
                    }
            )
            .Fit();

        AssertNear(fitted.Model, PlantKind.ConstantVelocity, 140);
        Sensor sensor = Model.Parse(fitted.ToToml("log", "mm")).Definition.Sensor;
        Assert.Equal([8190, 8191, 123456], sensor.FailureCodes);
        Assert.InRange(sensor.Success[0], 0.73, 0.77);
    }

    [Fact]
    public void A_resting_coarse_sensor_has_no_failure_codes_and_raises_no_alarm()
    {
        FittedModel fitted = Motion.Of(3000, _random, _ => 0).With((_, reading) => Math.Round(reading / 12)).Fit();
        Assert.Empty(fitted.FailureCodes);
        Assert.Equal(0, fitted.Outliers);
    }

    [Fact]
    public void For_kalman_it_is_the_maximum_of_the_exact_likelihood()
    {
        Motion motion = Motion.Of(Presets.Integrator(PlantKind.RandomWalk, 8, Motion.Period), 100, _random);
        Candidate found = motion.Fit(PlantKind.RandomWalk, EstimatorKind.Kalman).Model;

        // The differences of a random walk seen in noise are Gaussian with a tridiagonal
        // covariance. No filter is involved.
        Vector<double> differences = CreateVector.Dense(Roughness.Steps(motion.Readings));
        double LogLikelihood(double plantFactor, double sensorFactor)
        {
            double q = plantFactor * found.PlantNoise * found.PlantNoise * Motion.Period,
                r = sensorFactor * found.SensorNoise * found.SensorNoise;
            var factors = CreateMatrix
                .Dense(99, 99, (i, j) => i == j ? q + (2 * r)
                    : Math.Abs(i - j) == 1 ? -r
                    : 0)
                .Cholesky();
            return -factors.DeterminantLn - (differences * factors.Solve(differences));
        }

        Assert.All(new (double Plant, double Sensor)[] { (1.01, 1), (0.99, 1), (1, 1.01), (1, 0.99) }, off =>
            Assert.True(LogLikelihood(off.Plant, off.Sensor) < LogLikelihood(1, 1))
        );
    }

    [Fact]
    public void It_sees_that_an_angle_wraps()
    {
        FittedModel fitted = Motion
            .Of(Hand, 4000, _random)
            .With((_, reading) => reading - (360 * Math.Round(reading / 360)))
            .Fit();
        AssertNear(fitted.Model, PlantKind.ConstantVelocity, 140);
        Sensor sensor = Model.Parse(fitted.ToToml("log", "deg")).Definition.Sensor;
        Assert.Equal((-180, 360), (sensor.TurnStart, sensor.Turn));
    }

    [Fact]
    public void Noise_that_lasts_is_not_taken_for_motion()
    {
        Motion slow = Motion.Of(4000, _random, row => 500 + (20 * Math.Sin(row / 300.0)));
        double filtered = 0;
        Motion[] logs =
        [
            slow.With((row, reading) => slow.Truth[row] + (filtered += 0.3 * (reading - slow.Truth[row] - filtered))),
            slow.With((row, _) => slow.Readings[row - (row % 5)]),
        ];
        Assert.All(logs, log =>
            Assert.All([log.ErrorRatio(), log.ErrorRatio(EstimatorKind.Robust)], ratio =>
                Assert.InRange(ratio, 0, 0.75)
            )
        );
    }

    [Fact]
    public void A_target_that_keeps_stepping_is_followed_as_well_as_the_readings_follow_it() =>
        Assert.InRange(Motion.Of(3000, _random, row => 500 + (row / 200 % 3 * 300)).ErrorRatio(), 0, 1.1);

    [Fact]
    public void One_long_outage_does_not_cost_a_smooth_sweep_its_velocity() =>
        Assert.NotEqual(
            PlantKind.RandomWalk,
            Motion
                .Of(1500, _random, row => (200 * Math.Sin(row / 13.0)) + (120 * Math.Sin(row / 37.0)))
                .With((row, reading) => row is > 900 and < 980 ? double.NaN : reading)
                .Fit()
                .Model.Kind
        );

    [Theory]
    [InlineData(10, 1, "too few")]
    [InlineData(100, 0, "constant data")]
    public void Too_little_or_constant_data_is_refused(int rows, int slope, string reason) =>
        Assert.Contains(
            reason,
            Assert
                .Throws<InputException>(() => Motion.Of(rows, _random, _ => 0).With((row, _) => slope * row).Fit())
                .Message,
            StringComparison.Ordinal
        );

    private static void AssertNear(Candidate found, PlantKind kind, double plantNoise)
    {
        Assert.Equal(kind, found.Kind);
        Assert.InRange(found.PlantNoise / plantNoise, 0.85, 1.15);
        Assert.InRange(found.SensorNoise / Motion.SensorNoise, 0.92, 1.08);
    }
}
