using EdgeEstimator.Design.Replaying;

namespace EdgeEstimator.Cli.Replaying;

/// <summary>Keeps the few hundred rows of a replay in whose middle the estimate was furthest from the truth, or had most to contend with.</summary>
internal sealed class WorstStretch(ModelInfo info, Func<EstimateRow, double> troubleOf)
{
    public const int Length = 300;

    private const int Stride = 25;

    private readonly (double Time, EstimateRow Row, double Trouble)[] _recent = [.. Enumerable.Range(0, Length).Select(_ => (0.0, new EstimateRow(info), 0.0))];
    private double _worst = -1;

    public long Seen { get; private set; }

    /// <summary>They are blank until <see cref="Length"/> rows have been seen.</summary>
    public (double Time, EstimateRow Row)[] Rows { get; } = [.. Enumerable.Range(0, Length).Select(_ => (0.0, new EstimateRow(info)))];

    public void Add(double time, EstimateRow row)
    {
        ref (double Time, EstimateRow Row, double Trouble) slot = ref _recent[Seen++ % Length];
        row.CopyTo(slot.Row);
        (slot.Time, slot.Trouble) = (time, troubleOf(row) is var trouble && double.IsFinite(trouble) ? trouble : 0);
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
            (Rows[i].Time, EstimateRow row, _) = _recent[(Seen + i) % Length];
            row.CopyTo(Rows[i].Row);
        }

        _worst = Math.Max(_worst, sum);
    }
}
