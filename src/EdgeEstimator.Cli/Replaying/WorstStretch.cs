using EdgeEstimator.Design;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>
/// Keeps the few hundred rows of a replay in whose middle the estimate was furthest from the truth, or had
/// most to contend with.
/// </summary>
internal sealed class WorstStretch
{
    public const int Length = 300;

    private const int Stride = 25;

    private readonly (double Time, ReplayRow Row, double Trouble)[] _recent = new (double, ReplayRow, double)[Length];
    private readonly TroubleGauge _gauge = new();
    private double _worst = -1;

    public long Seen { get; private set; }

    /// <summary>They are blank until <see cref="Length"/> rows have been seen.</summary>
    public (double Time, ReplayRow Row)[] Rows { get; } = new (double, ReplayRow)[Length];

    public void Add(double time, ReplayRow row)
    {
        ref (double Time, ReplayRow Row, double Trouble) slot = ref _recent[Seen++ % Length];
        row.CopyTo(slot.Row ??= row.Copy());
        (slot.Time, slot.Trouble) = (time, _gauge.Of(row) is var trouble && double.IsFinite(trouble) ? trouble : 0);
        if (Seen >= Length && Seen % Stride == 0)
        {
            KeepIfWorst();
        }
    }

    private void KeepIfWorst()
    {
        double sum = 0;
        for (int i = 0; i < Length; i++)
        {
            sum += Math.Min(i, Length - 1 - i) * _recent[(Seen + i) % Length].Trouble;
        }

        for (int i = 0; i < Length && sum > _worst; i++)
        {
            (Rows[i].Time, ReplayRow row, _) = _recent[(Seen + i) % Length];
            row.CopyTo(Rows[i].Row ??= row.Copy());
        }

        _worst = Math.Max(_worst, sum);
    }
}
