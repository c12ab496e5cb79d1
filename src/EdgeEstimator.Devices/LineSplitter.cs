namespace EdgeEstimator.Devices;

/// <summary>
/// Cuts a stream of bytes into lines at each CR or LF, and allocates nothing. Empty lines are passed over.
/// </summary>
/// <param name="longest">A longer line is passed on as a single <see cref="ReconnectingPort.Break"/>.</param>
/// <param name="found">Gets each line, without its end.</param>
internal sealed class LineSplitter(int longest, Action<ReadOnlySpan<byte>> found)
{
    private readonly byte[] _line = new byte[longest];
    private int _length;
    private bool _overflowed;

    public void Take(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            if (next is (byte)'\n' or (byte)'\r')
            {
                EndLine();
            }
            else if (_length < _line.Length)
            {
                _line[_length++] = next;
            }
            else
            {
                _overflowed = true;
            }
        }
    }

    private void EndLine()
    {
        if (_length > 0)
        {
            found(_overflowed ? [ReconnectingPort.Break] : _line.AsSpan(0, _length));
        }

        _length = 0;
        _overflowed = false;
    }
}
