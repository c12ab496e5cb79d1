using EdgeEstimator.Design;

namespace EdgeEstimator.Tests.Family;

/// <summary>
/// Cases with several of everything, in which another estimator must give what the Kalman filter gives.
/// </summary>
public sealed class LinearEquivalenceTests
{
    private const string Plant = """
        period = "1 s"
        [sensor]
        C = [[1, 0.2], [0, 1]]
        R = [[0.1, 0.02], [0.02, 0.2]]
        [plant]
        kind = "discrete"
        A = [[0.9, 0.3], [-0.2, 0.7]]
        B = [[1, 0.5], [0, 2]]
        Q = [[0.01, 0], [0, 0.02]]
        x0 = [1, 2]
        P0 = [[1, 0], [0, 1]]

        """;

    [Fact]
    public void Joint_with_two_disturbances_is_the_filter_that_has_them_as_white_states()
    {
        Model joint = Model.Parse(
            Plant + "E = [[1, 2], [0, 3]]\nd_variance = [4, 0.25]\n[estimator]\nkind = \"joint\"\ndelay = 0"
        );

        // With V the disturbances' variance, Q is [Q + E V E', E V; V E', V].
        Model widened = Model.Parse(
            """
            period = "1 s"
            sensor = { C = [[1, 0.2, 0, 0], [0, 1, 0, 0]], R = [[0.1, 0.02], [0.02, 0.2]] }
            estimator = { kind = "kalman", gains = "online" }
            [plant]
            kind = "discrete"
            A = [[0.9, 0.3, 0, 0], [-0.2, 0.7, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]]
            B = [[1, 0.5], [0, 2], [0, 0], [0, 0]]
            Q = [[5.01, 1.5, 4, 0.5], [1.5, 2.27, 0, 0.75], [4, 0, 4, 0], [0.5, 0.75, 0, 0.25]]
            x0 = [1, 2, 0, 0]
            P0 = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]]
            """
        );
        AssertSame(widened, joint);
    }

    [Theory]
    [InlineData("corrected")]
    [InlineData("predicted")]
    public void Either_linearisation_of_a_linear_plant_is_the_Kalman_filter(string linearize) =>
        AssertSame(
            Model.Parse(Plant + "[estimator]\nkind = \"kalman\"\ngains = \"online\""),
            Model.Parse(Plant + $"[estimator]\nkind = \"coo\"\nlinearize = \"{linearize}\"")
        );

    [Fact]
    public void Gap_filling_coasts_until_it_has_enough_readings_and_again_after_a_jump()
    {
        Estimator filling = Examples.Load("vibration", "kalman => robust").CreateEstimator();
        Estimator coasting = Examples.Load("vibration", "kalman => robust", "mlpc => coast").CreateEstimator();
        for (int k = 0; k < 320; k++)
        {
            double reading = k is (>= 8 and < 12) or >= 310
                ? double.NaN
                : (k < 300 ? 600 : 9000) + (5 * Math.Sin(0.3 * k));
            Assert.Equal(coasting.Update(reading), filling.Update(reading));
            if (double.IsNaN(reading))
            {
                Assert.Equal(coasting.Results(), filling.Results());
            }
        }
    }

    private static void AssertSame(Model reference, Model model)
    {
        Estimator expected = reference.CreateEstimator(),
            actual = model.CreateEstimator();
        foreach ((int k, (double[] readings, double[] inputs)) in Examples.Samples(reference, 200, loss: 0.2).Index())
        {
            Assert.Equal(
                (expected.Update(readings, inputs), expected.IsStale),
                (actual.Update(readings, inputs), actual.IsStale)
            );

            // At the first sample no disturbance has acted yet.
            if (k > 0)
            {
                Examples.AssertClose(expected.Results(), actual.Results(), 1e-9);
            }
        }
    }
}
