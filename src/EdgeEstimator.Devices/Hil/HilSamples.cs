using EdgeEstimator.Design;
using EdgeEstimator.Logs;

namespace EdgeEstimator.Devices.Hil;

/// <summary>One period's readings and inputs. The arrays may be reused for the next.</summary>
internal sealed record HilSample(double[] Readings, double[] Inputs);

/// <summary>What a hardware-in-the-loop test sends.</summary>
internal static class HilSamples
{
    /// <summary>
    /// A faulty simulated sensor without end. Each input follows a wave of its own, so a board that mixes
    /// them up is found out.
    /// </summary>
    public static IEnumerable<HilSample> Simulated(SimulatedWorld sensor)
    {
        var sample = new HilSample(new double[sensor.Truth.Length], sensor.Inputs);
        return Enumerable
            .InfiniteSequence(0L, 1L)
            .Select(step =>
            {
                sensor.Next(sample.Readings);
                for (int input = 0; input < sample.Inputs.Length; input++)
                {
                    sample.Inputs[input] = Math.Sin(0.1 * step / (input + 1));
                }

                return sample;
            });
    }

    /// <summary>
    /// A sample for each row, whatever its time: a board only steps by whole periods. Inputs with no column are zero.
    /// </summary>
    public static IEnumerable<HilSample> Logged(LogReader log, ModelInfo info)
    {
        var sample = new HilSample(log.Readings, log.Inputs.Length > 0 ? log.Inputs : new double[info.InputCount]);
        while (log.Read())
        {
            yield return sample;
        }

        if (log.Rows == 0)
        {
            throw new InputException($"{log.Source} has no whole row with these columns, so nothing was compared.");
        }
    }
}
