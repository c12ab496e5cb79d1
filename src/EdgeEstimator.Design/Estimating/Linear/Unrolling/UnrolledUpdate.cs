using EdgeEstimator.Design.Estimating.CodeGeneration;
using EdgeEstimator.Linear;
using static System.Linq.Enumerable;

namespace EdgeEstimator.Design.Estimating.Linear.Unrolling;

/// <summary>
/// Writes out <see cref="SequentialUpdate"/>: one channel after another, each without the noise that it
/// shares with those before.
/// </summary>
internal static class UnrolledUpdate
{
    /// <summary>Writes the update of the covariance and of x, by the channels whose condition holds.</summary>
    public static void Write(
        ClassWriter writer,
        UnrolledCovariance covariance,
        Term[] x,
        Term[][] c,
        Term[][] r,
        Term[] innovations,
        Func<int, string> isFused
    )
    {
        int n = x.Length,
            m = innovations.Length;
        Term[][] views = [.. c],
            noises = [.. r];
        Term[] errors = [.. innovations];
        Term[] correction = m == 1 ? x : [.. Range(0, n).Select(i => writer.Variable($"dx{i}", 0))];
        foreach (int j in Range(0, m))
        {
            writer.Code.Gap();
            Term noise = writer.Let($"noise{j}", Term.Remainder(noises[j][j], r[j][j]));
            foreach (int i in Range(j + 1, m - j - 1))
            {
                Term share = writer.Let("share", Term.Choose(isFused(j), Term.Divide(noises[j][i], noise), 0));
                Term Less(string name, Term value, Term earlier) =>
                    share.Constant == 0 || earlier.Constant == 0 ? value : writer.Let(name, value - (share * earlier));

                // An absent channel's innovation may be NaN, which no zero share would cancel.
                errors[i] = Less($"error{i}", errors[i], Term.Choose(isFused(j), errors[j], 0));
                views[i] = [.. Range(0, n).Select(k => Less($"view{i}_{k}", views[i][k], views[j][k]))];
                noises[i] =
                [
                    .. Range(0, m)
                        .Select(k => k < i ? noises[i][k] : Less($"noise{i}_{k}", noises[i][k], noises[j][k])),
                ];
            }

            writer.Block($"if ({isFused(j)})", () =>
            {
                Term[] gain = covariance.Observe(views[j], noise);
                Term unexplained =
                    j == 0 ? errors[j] : writer.Let("unexplained", errors[j] - Term.Dot(views[j], correction));
                writer.Assign(correction, correction.Zip(gain, (sum, k) => sum + (k * unexplained)));
            });
        }

        writer.Assign(x, m == 1 ? x : x.Zip(correction, (value, change) => value + change));
    }
}
