using EdgeEstimator.Hil;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Devices.Hil;

/// <summary>Feeds each sample to a board and to the host's own estimator, and compares all that they answer.</summary>
/// <param name="link">The way to the board.</param>
/// <param name="host">An estimator that has seen no sample.</param>
/// <param name="firstNumber">
/// Numbers the first sample. A random one keeps answers left over from an earlier test out of this one.
/// </param>
internal sealed class HilSession(HilLink link, Estimator host, uint firstNumber)
{
    private const int MismatchesToList = 10;

    private readonly List<string> _listed = [];

    public long Samples { get; private set; }

    public long Mismatches { get; private set; }

    /// <summary>Whether the board computes in floats, and so is held to <see cref="FloatTolerance"/>.</summary>
    public bool IsInFloats { get; private set; }

    public bool Agrees => Mismatches <= (IsInFloats ? FloatTolerance.OfSamples * Samples : 0);

    /// <summary>What differed in the first few samples that did.</summary>
    public IReadOnlyList<string> FirstMismatches => _listed;

    /// <exception cref="IOException">The board is silent, or holds another model.</exception>
    public void Greet()
    {
        ModelInfo info = host.Info;
        long[] words = link.Ask(HilFrame.Hello, firstNumber, [], HilFrame.Model).Words;
        IsInFloats = words is [_, _, _, _, _, FloatTolerance.Digits];
        if (
            words[..^(IsInFloats ? 1 : 0)]
            is not [HilFrame.Version, long fingerprint, long channels, long inputs, long states]
        )
        {
            throw new IOException(
                $"The board does not speak version {HilFrame.Version} of the link. Build its firmware from this release."
            );
        }

        if (
            (fingerprint, channels, inputs, states)
            != (info.Fingerprint, info.ChannelCount, info.InputCount, info.StateCount)
        )
        {
            throw new IOException(
                $"The board holds another model: its fingerprint is {fingerprint:X8} and the host's is {info.Fingerprint:X8}. Give its model with --model, or put this one on the board."
            );
        }
    }

    /// <exception cref="IOException">The board fell silent, or restarted.</exception>
    public void Compare(double[] readings, double[] inputs)
    {
        // Both sides get the same numbers, since a float rounds a latitude by as much as a good estimate errs.
        double[] AsSent(double[] values) =>
            IsInFloats ? Array.ConvertAll(values, value => (double)(float)value) : values;
        readings = AsSent(readings);
        HilAnswer answer = link.Ask(
            HilFrame.Sample,
            firstNumber + (uint)Samples,
            [.. readings, .. AsSent(inputs)],
            HilFrame.Estimate
        );
        if (answer.Kind == HilFrame.Refusal)
        {
            throw new IOException(
                $"The board lost its place at sample {Samples + 1}, as it does when it restarts. Check its power, and that no other program uses the port."
            );
        }

        Samples++;
        string[] differences = [.. Differences(answer, host.Update(readings, inputs))];
        if (differences.Length > 0 && ++Mismatches <= MismatchesToList)
        {
            _listed.Add($"Sample {Samples}: {string.Join("; ", differences)}");
        }
    }

    private static string Describe(long outcome) =>
        Words.Of((SampleStatus)(outcome & HilFrame.StatusMask))
        + ((outcome & HilFrame.Stale) != 0 ? " and stale" : "")
        + ((outcome & HilFrame.Fault) != 0 ? " with a fault" : "");

    private IEnumerable<string> Differences(HilAnswer answer, SampleStatus status)
    {
        ModelInfo info = host.Info;
        if (answer.Words.Length != HilFrame.EstimateWords(info))
        {
            yield return $"the answer has {answer.Words.Length} words, not {HilFrame.EstimateWords(info)}";
            yield break;
        }

        int outcome = HilFrame.Outcome(status, host);
        if (answer.Words[0] != outcome)
        {
            yield return $"status is {Describe(answer.Words[0])} on the board and {Describe(outcome)} here";
        }

        for (int word = 1; word < answer.Words.Length; word++)
        {
            (int state, int part) = Math.DivRem(word - 1, 2);
            (string name, double ours) =
                part == 0
                    ? (info.Name(state), host.State(state))
                    : (Words.Deviation(info.Name(state)), host.Deviation(state));

            // Equals takes any NaN for any other, and zero for minus zero; every other bit must match.
            if (
                !ours.Equals(answer.Value(word))
                && !(
                    IsInFloats
                    && FloatTolerance.Admits(answer.Value(word), ours, host.State(state), host.Deviation(state))
                )
            )
            {
                yield return $"{name} is {answer.Value(word)} on the board and {ours} here";
            }
        }
    }
}
