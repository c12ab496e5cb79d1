using System.Text;
using EdgeEstimator.Telemetry;

namespace EdgeEstimator.Design.Running;

/// <summary>
/// Writes the rows as CSV. Writing the digits of a row takes as long as reading and filtering it,
/// so rows are gathered in batches, and one batch is written while the next is filled.
/// </summary>
internal sealed class CsvOutput : IRowSink, IDisposable
{
    private const int BatchRows = 4096;

    private static readonly byte[][] StatusCells =
    [
        .. Enum.GetValues<SampleStatus>().Select(status => Encoding.ASCII.GetBytes(Words.Of(status) + ",")),
    ];

    private readonly Stream _stream;
    private readonly byte[][] _endings;
    private readonly byte[][]? _sourceNames;
    private readonly byte[] _text;

    /// <summary>
    /// Each column's last number and where its digits lie. A settled filter repeats its deviations on every row.
    /// </summary>
    private readonly (double Value, int Start, int Length)[] _last;
    private readonly int _statusAt;
    private ReplayRow[] _filling;
    private ReplayRow[] _written;
    private Task _writing = Task.CompletedTask;
    private int _count;
    private int _length;

    /// <param name="stream">Where the rows go.</param>
    /// <param name="info">The model.</param>
    /// <param name="statuses">How many channels have a status of their own.</param>
    /// <param name="namesFaults">Whether the estimator tells what causes a fault.</param>
    public CsvOutput(Stream stream, ModelInfo info, int statuses = 0, bool namesFaults = false)
    {
        _stream = stream;
        string[] states = [.. Enumerable.Range(0, info.StateCount).Select(info.Name)];
        string[] columns =
        [
            "time",
            .. states,
            .. states.Select(Words.Deviation),
            "status",
            "stale",
            "fault",
            .. Enumerable.Range(0, info.ChannelCount).Select(channel => Words.Reading(channel, info.ChannelCount)),
            .. Enumerable.Range(0, statuses).Select(Words.Status),
            .. namesFaults ? [Words.FaultSource] : Array.Empty<string>(),
        ];
        byte[] header = Encoding.UTF8.GetBytes(string.Join(',', columns) + "\n");
        _sourceNames = namesFaults ? [.. states.Select(name => Encoding.ASCII.GetBytes(name + "+"))] : null;
        _statusAt = 1 + (2 * states.Length);
        _endings =
        [
            .. Enum.GetValues<SampleStatus>()
                .SelectMany(
                    _ => (string[])["0,0", "0,1", "1,0", "1,1"],
                    (status, flags) => Encoding.ASCII.GetBytes($"{Words.Of(status)},{flags},")
                ),
        ];
        _last = new (double, int, int)[columns.Length];
        _text = new byte[header.Length + (BatchRows * columns.Length * (RoundTrip.Longest + 1))];
        header.CopyTo(_text, 0);
        _length = header.Length;
        _filling = [.. Enumerable.Range(0, BatchRows).Select(_ => new ReplayRow(info))];
        _written = [.. Enumerable.Range(0, BatchRows).Select(_ => new ReplayRow(info))];
    }

    public void Add(ReplayRow row)
    {
        row.CopyTo(_filling[_count++]);
        if (_count == BatchRows)
        {
            Send();
        }
    }

    /// <summary>Starts writing the rows so far, once those before them are out.</summary>
    public void Send()
    {
        if (_count > 0)
        {
            _writing.GetAwaiter().GetResult();
            (_filling, _written) = (_written, _filling);
            int count = _count;
            _count = 0;
            _writing = Task.Run(() => Write(count));
        }
    }

    public void Dispose()
    {
        Send();
        _writing.GetAwaiter().GetResult();
    }

    private void Write(int count)
    {
        Array.Fill(_last, (double.NaN, 0, 0));
        foreach (ReplayRow row in _written.AsSpan(0, count))
        {
            Append(0, [row.Time]);
            Append(1, row.States);
            Append(1 + row.States.Length, row.Deviations);
            byte[] ending = _endings[(4 * (int)row.Status) + (row.IsStale ? 2 : 0) + (row.HasFault ? 1 : 0)];
            ending.CopyTo(_text.AsSpan(_length));
            _length += ending.Length;
            Append(_statusAt, row.Readings);
            foreach (SampleStatus status in row.Statuses.AsSpan())
            {
                StatusCells[(int)status].CopyTo(_text.AsSpan(_length));
                _length += StatusCells[(int)status].Length;
            }

            if (_sourceNames is not null)
            {
                AppendSources(row, _sourceNames);
            }

            _text[_length - 1] = (byte)'\n';
        }

        _stream.Write(_text, 0, _length);
        _length = 0;
    }

    /// <summary>
    /// Like every cell it ends in one byte too many. Only unknowns are named, whose short names the
    /// columns leave room for.
    /// </summary>
    private void AppendSources(ReplayRow row, byte[][] names)
    {
        _length += row.FaultSources == 0 ? 1 : 0;
        for (int state = 0; state < names.Length; state++)
        {
            if (row.IsFaultSource(state))
            {
                names[state].CopyTo(_text.AsSpan(_length));
                _length += names[state].Length;
            }
        }
    }

    private void Append(int column, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            ref (double Value, int Start, int Length) last = ref _last[column++];
            int written = 0;
            if (value == last.Value)
            {
                _text.AsSpan(last.Start, written = last.Length).CopyTo(_text.AsSpan(_length));
            }
            else if (double.IsFinite(value))
            {
                written = RoundTrip.Write(value, _text.AsSpan(_length));
                last = (value, _length, written);
            }

            _length += written;
            _text[_length++] = (byte)',';
        }
    }
}
