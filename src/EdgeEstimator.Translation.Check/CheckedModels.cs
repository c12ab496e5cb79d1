using EdgeEstimator.Design;

namespace EdgeEstimator.Translation.Check;

/// <summary>Models that between them reach every class of the core that a header can hold.</summary>
internal static class CheckedModels
{
    private const string FillingGaps = """
        period = "20 ms"
        plant = { kind = "constant-velocity", noise = 1 }
        sensor.noise = 1
        estimator.gaps = "mlpc"
        """;

    private const string EveryFunction = """
        period = "20 ms"
        estimator.kind = "coo"

        [plant]
        kind = "nonlinear"
        states = ["x"]
        f = ["sin(x) + tan(x) + asin(x) + acos(x) + atan(x) + atan2(x, 2) + sinh(x) + tanh(x) + exp(x) + log(x) + x^0.3"]
        Q = [[0.01]]
        x0 = [0.5]
        P0 = [[0.1]]

        [sensor]
        h = ["x"]
        R = [[0.01]]
        """;

    public static IEnumerable<Model> All =>
        "as5600 gps uwb imu mpu6050 two-rangers pushed-cart cauchy-level cauchy-cart"
            .Split(' ')
            .Select(Model.ExampleText)
            .Concat([FillingGaps, EveryFunction])
            .Select(Model.Parse);
}
