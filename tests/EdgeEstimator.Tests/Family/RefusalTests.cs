namespace EdgeEstimator.Tests.Family;

public sealed class RefusalTests
{
    [Theory]
    [InlineData(
        "pendulum",
        "sin(angle)\"]\nQ => sin(angel)\"]\nQ",
        "line 7: plant.f cannot hold",
        "Did you mean \"angle\"?"
    )]
    [InlineData("pendulum", "0.5 * sin => 0.5 * sine", "sensor.h", "Did you mean \"sin\"?")]
    [InlineData("pendulum", "0.5 * sin(angle) => 0.5 sin(angle)", "sensor.h", "at character 5")]
    [InlineData("pendulum", "0.5 * sin(angle) => (angle", "sensor.h", "closing bracket")]
    [InlineData("pendulum", "0.5 * sin(angle) => angle; System.Exit(1)", "sensor.h", "\";\"")]
    [InlineData("pendulum", "0.5 * sin(angle) => atan2(angle)", "sensor.h", "takes 2 values")]
    [InlineData("pendulum", "0.5 * sin(angle) => 1 / rate", "sensor.h", "no finite value")]
    [InlineData("pendulum", "\"angle + 0.02 * rate\",  => ", "plant.f", "one for each state")]
    [InlineData("pendulum", "\"coo\" => \"robust\"", "estimator.kind", "coo")]
    [InlineData("pendulum", "\"coo\" => \"coo\"\ngaps = \"mlpc\"", "estimator.gaps", "robust, kalman and scoo")]
    [InlineData("cauchy-cart", "\"velocity\" => \"velocity\", \"force\"", "estimator.kind", "one or two states")]
    [InlineData("cauchy-cart", "window = 5 => window = 11", "estimator.window", "2 to 10")]
    [InlineData("cauchy-level", "[0.1] => [0]", "sensor.noise_scale", "above zero")]
    [InlineData("cauchy-level", "G = => Q = [[1]]\nG =", "plant.Q", "does not apply")]
    [InlineData("vibration", "\"mlpc\" => \"mlpc\"\nwindow = 40\nmax_order = 20", "estimator.max_order", "1 to 19")]
    [InlineData("pushed-cart", "\"force\"] => \"d1\"]", "plant.states", "another name")]
    [InlineData("pushed-cart", "d_variance => d_mean", "plant.d_mean", "d_variance")]
    public void A_wrong_model_is_refused_by_key_and_cause(string example, string edit, string key, string cause)
    {
        string message = Assert.Throws<InputException>(() => Examples.Load(example, edit)).Message;
        Assert.Contains(key, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_deeply_nested_expression_cannot_overflow_the_stack() =>
        Assert.Contains(
            "nested",
            Assert
                .Throws<InputException>(() =>
                    Examples.Load("pendulum", $"0.5 * sin(angle) => {new string('-', 1900)}angle")
                )
                .Message
        );
}
