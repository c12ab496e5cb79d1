using EdgeEstimator.Design.Estimating.CodeGeneration;

namespace EdgeEstimator.Tests.Support;

/// <summary>
/// Feeds the same samples to an estimator on .NET and to one on nanoCLR, and compares every bit of every answer.
/// </summary>
internal static class NanoComparison
{
    /// <param name="host">The estimator on .NET, unused so far.</param>
    /// <param name="expression">C# that makes its twin.</param>
    /// <param name="samples">What both are fed.</param>
    /// <param name="sources">Classes that the expression needs.</param>
    public static void AssertSameBits(
        Estimator host,
        string expression,
        IEnumerable<(double[] Readings, double[] Inputs)> samples,
        params string[] sources
    )
    {
        (double[] Readings, double[] Inputs)[] all = [.. samples];
        string program = $$"""
            using EdgeEstimator;

            internal static class Comparison
            {
                public static void Run()
                {
                    Estimator estimator = {{expression}};
                    double[] data = {{CodeWriter.Literal(
                all.SelectMany(sample => sample.Readings.Concat(sample.Inputs))
            )}};
                    double[] readings = new double[estimator.Info.ChannelCount], inputs = new double[estimator.Info.InputCount];
                    for (int at = 0; at < data.Length;)
                    {
                        for (int i = 0; i < readings.Length; i++) readings[i] = data[at++];
                        for (int i = 0; i < inputs.Length; i++) inputs[i] = data[at++];
                        string line = ((int)estimator.Update(readings, inputs)).ToString() + (estimator.IsStale ? " stale" : "") + (estimator.HasFault ? " fault" + estimator.FaultSources.ToString() : "");
                        for (int i = 0; i < estimator.Info.StateCount; i++) line += Bits(estimator.State(i)) + Bits(estimator.Deviation(i));
                        System.Console.WriteLine(line);
                    }
                }

                private static string Bits(double value) => double.IsNaN(value) ? " nan" : " " + System.BitConverter.DoubleToInt64Bits(value).ToString("X16");
            }
            """;
        static string Bits(double value) =>
            double.IsNaN(value) ? " nan" : $" {BitConverter.DoubleToInt64Bits(value):X16}";
        string[] expected =
        [
            .. all.Select(sample =>
                $"{(int)host.Update(sample.Readings, sample.Inputs)}{(host.IsStale ? " stale" : "")}{(host.HasFault ? $" fault{host.FaultSources}" : "")}"
                + string.Concat(
                    Enumerable.Range(0, host.Info.StateCount).Select(i => Bits(host.State(i)) + Bits(host.Deviation(i)))
                )
            ),
        ];
        string[] actual = NanoClr.Run("Comparison.Run()", [program, .. sources]);
        foreach ((int row, (string wanted, string given)) in expected.Zip(actual).Index())
        {
            Assert.True(wanted == given, $"Sample {row} gives\n{given} on nanoCLR, and\n{wanted} on .NET.");
        }

        Assert.Equal(expected.Length, actual.Length);
    }
}
