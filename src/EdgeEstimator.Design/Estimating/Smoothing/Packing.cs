using System.Runtime.InteropServices;

namespace EdgeEstimator.Design.Estimating.Smoothing;

/// <summary>Writes and reads what a smoother keeps of a row, bit for bit.</summary>
internal static class Packing
{
    public static void Pack(this BinaryWriter writer, params ReadOnlySpan<double> values) =>
        writer.Write(MemoryMarshal.AsBytes(values));

    public static void Pack(this BinaryWriter writer, ReplayRow row)
    {
        writer.Pack(row.Time, row.Interval);
        writer.Write([(byte)row.Status, row.IsStale ? (byte)1 : (byte)0, row.HasFault ? (byte)1 : (byte)0]);
        writer.Write((short)row.FaultSources);
        writer.Pack(row.Readings);
        writer.Pack(row.Truths);
        writer.Pack(row.States);
        writer.Pack(row.Deviations);
        writer.Write(row.Statuses is not null);
        writer.Write(MemoryMarshal.AsBytes(row.Statuses.AsSpan()));
    }

    public static double[] Unpack(this BinaryReader reader, double[] into)
    {
        reader.ReadExactly(MemoryMarshal.AsBytes(into.AsSpan()));
        return into;
    }

    public static ReplayRow UnpackRow(this BinaryReader reader, ModelInfo info)
    {
        var row = new ReplayRow(info)
        {
            Time = reader.ReadDouble(),
            Interval = reader.ReadDouble(),
            Status = (SampleStatus)reader.ReadByte(),
            IsStale = reader.ReadBoolean(),
            HasFault = reader.ReadBoolean(),
            FaultSources = reader.ReadInt16(),
        };
        reader.Unpack(row.Readings);
        reader.Unpack(row.Truths);
        reader.Unpack(row.States);
        reader.Unpack(row.Deviations);
        row.Statuses = reader.ReadBoolean() ? new SampleStatus[info.ChannelCount] : null;
        reader.ReadExactly(MemoryMarshal.AsBytes(row.Statuses.AsSpan()));
        return row;
    }
}
