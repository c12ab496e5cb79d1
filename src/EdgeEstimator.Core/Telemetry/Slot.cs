namespace EdgeEstimator.Telemetry;

/// <summary>A label that stands in every line. While it falls on the same place, the buffer holds it already.</summary>
internal sealed class Slot(Label label)
{
    public Label Label = label;

    /// <summary>Where it began and ended in the last line, and its share of the checksum there.</summary>
    public int Start = -1,
        End;
    public long Sums;

    /// <summary>
    /// The deviation that followed it there, or NaN if that is not kept, and the share of the two together.
    /// </summary>
    public double Deviation;
    public long SumsWithDeviation;

    public static Slot[] Of(Label[] labels)
    {
        var slots = new Slot[labels.Length];
        for (int i = 0; i < slots.Length; i++)
        {
            slots[i] = new Slot(labels[i]);
        }

        return slots;
    }
}
