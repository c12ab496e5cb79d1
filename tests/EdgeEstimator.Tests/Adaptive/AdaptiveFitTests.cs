using EdgeEstimator.Design;
using EdgeEstimator.Design.Fitting.OneSensor;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Tests.Logs;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Tests.Adaptive;

/// <summary>What <c>fit</c> chooses and learns when it is not told the estimator.</summary>
public sealed class AdaptiveFitTests
{
    private readonly Random _random = new(3);

    [Theory]
    [InlineData((int)TargetMotion.Steps, "none", 1, 1)]
    [InlineData((int)TargetMotion.Steps, "spikes=0.03", 2, 2)]
    [InlineData((int)TargetMotion.Mixed, "echoes=0.1", 6, 6)]
    [InlineData((int)TargetMotion.Moves, "echoes=0.1", 10, 12)]
    public void It_learns_how_readily_to_follow_a_jump(int motion, string faults, int least, int most)
    {
        FittedModel fitted = Scene.Of((TargetMotion)motion, faults).Fit(estimator: null);
        Assert.Equal(EstimatorKind.Adaptive, fitted.Estimator);
        Assert.InRange(fitted.Model.JumpReadings, least, most);
    }

    [Fact]
    public void A_sonar_whose_echoes_run_long_hardly_ever_jumps()
    {
        int left = 0;
        Motion sonar = Motion
            .Of(4000, _random, row => 900 + (100 * Math.Sin(row / 150.0)))
            .With(
                (row, reading) =>
                    (
                        left =
                            left > 0 ? left - 1
                            : row % 100 == 70 ? _random.Next(2, 40)
                            : 0
                    ) > 0
                        ? 2 * reading
                        : reading
            );
        Assert.InRange(sonar.Replay(Fitted(sonar)).Error, 0, 3);
    }

    [Fact]
    public void Zero_is_a_failure_only_where_the_log_shows_it()
    {
        Motion scale = Motion.Of(4000, _random, row => row / 40 % 2 == 0 ? 0 : 200 + (row / 80 * 337 % 1000));
        Assert.False(Fitted(scale).Definition.Sensor.FailsToZero);
        Assert.InRange(scale.Replay(Fitted(scale)).Error, 0, 1.5);
        Assert.True(Fitted(Scene.Of(TargetMotion.Moves, "bursts=0.05")).Definition.Sensor.FailsToZero);
    }

    [Fact]
    public void A_model_fitted_at_rest_follows_a_hand()
    {
        Outcome outcome = Scene
            .Of(TargetMotion.Moves, "spikes=0.03")
            .Replay(Fitted(Motion.Of(3000, _random, _ => 500)));
        Assert.InRange(outcome.Error, 0, 2.4);
        Assert.InRange(outcome.ErrorAtRest, 0, 0.9);
    }

    [Fact]
    public void Smooth_motion_gets_robust_and_a_hand_gets_adaptive()
    {
        Assert.Equal(
            EstimatorKind.Robust,
            Motion.Of(4000, _random, row => 600 + (300 * Math.Sin(row / 40.0))).Fit(estimator: null).Estimator
        );
        Assert.Equal(EstimatorKind.Adaptive, Scene.Of(TargetMotion.Moves, "none").Fit(estimator: null).Estimator);
    }

    [Theory]
    [InlineData(null)]
    [InlineData((int)EstimatorKind.Robust)]
    public void A_random_walk_has_a_velocity_unless_it_is_asked_for(int? estimator)
    {
        Motion walk = Motion.Of(Presets.Integrator(PlantKind.RandomWalk, 20, Motion.Period), 3000, _random);
        string[] Names(PlantKind? plant) =>
            [
                .. Model
                    .Parse(walk.Fit(plant, (EstimatorKind?)estimator).ToToml("log", "mm"))
                    .Definition.Plant.StateNames,
            ];
        Assert.Contains("velocity", Names(null));
        Assert.Equal(["position"], Names(PlantKind.RandomWalk));
    }

    [Fact]
    public void An_error_that_wanders_briefly_is_found_and_smoothed_away()
    {
        double error = 0;
        Motion slow = Motion.Of(4000, _random, row => 500 + (200 * Math.Sin(row / 300.0)));
        slow = slow.With((_, reading) => reading + (error = (0.8 * error) + Normal.Sample(_random, 0, 0.6 * 8)));
        Assert.NotNull(Fitted(slow).Definition.Sensor.Drift);
        Assert.InRange(slow.ErrorRatio(), 0, 0.7);
    }

    [Fact]
    public void A_vibration_is_not_taken_for_the_motion()
    {
        Motion shaken = Motion
            .Of(4000, _random, row => 20 * Math.Sin(row / 200.0))
            .With((row, reading) => reading + (20 * Math.Sin(2.4 * row)));
        Assert.InRange(shaken.ErrorRatio(), 0, 0.3);
    }

    private static Model Fitted(Motion log) => Model.Parse(log.Fit(estimator: null).ToToml("log", "mm"));
}
