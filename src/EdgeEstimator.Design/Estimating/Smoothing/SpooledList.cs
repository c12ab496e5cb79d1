using System.Collections;

namespace EdgeEstimator.Design.Estimating.Smoothing;

/// <summary>
/// A list of any length in bounded memory. The pages that were used last stay as objects, and the rest wait in a
/// temporary file. An item may be changed in place, until items of several other pages have been asked for.
/// </summary>
/// <param name="write">Writes an item, always in the same number of bytes.</param>
/// <param name="read">Reads one back.</param>
/// <param name="pageLength">The items in a page.</param>
internal sealed class SpooledList<T>(Action<BinaryWriter, T> write, Func<BinaryReader, T> read, int pageLength = 2048)
    : IReadOnlyList<T>,
        IDisposable
{
    private const int PagesInMemory = 4;

    /// <summary>The page that was used last comes first.</summary>
    private readonly List<(int Number, List<T> Items)> _pages = [];
    private FileStream? _file;
    private long _itemBytes;

    public int Count { get; private set; }

    public T this[int index] => PageOf(index)[index % pageLength];

    public void Add(T item)
    {
        PageOf(Count).Add(item);
        Count++;
    }

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    public void Dispose() => _file?.Dispose();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private List<T> PageOf(int index)
    {
        int number = index / pageLength;
        if (_pages.Count == 0 || _pages[0].Number != number)
        {
            BringForward(number);
        }

        return _pages[0].Items;
    }

    private void BringForward(int number)
    {
        int at = _pages.FindIndex(page => page.Number == number);
        _pages.Insert(0, at >= 0 ? _pages[at] : (number, Load(number)));
        if (at >= 0)
        {
            _pages.RemoveAt(at + 1);
        }
        else if (_pages.Count > PagesInMemory)
        {
            Store(_pages[^1].Number, _pages[^1].Items);
            _pages.RemoveAt(PagesInMemory);
        }
    }

    private List<T> Load(int number)
    {
        int length = Math.Min(Count - (number * pageLength), pageLength);
        if (length == 0)
        {
            return [];
        }

        _file!.Position = _itemBytes * pageLength * number;
        using var reader = new BinaryReader(_file, System.Text.Encoding.UTF8, leaveOpen: true);
        return [.. Enumerable.Range(0, length).Select(_ => read(reader))];
    }

    private void Store(int number, List<T> items)
    {
        try
        {
            _file ??= new FileStream(
                Path.GetTempFileName(),
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.Delete,
                1 << 16,
                FileOptions.DeleteOnClose
            );
            if (_itemBytes == 0 && !OperatingSystem.IsWindows())
            {
                // The open file lives on without its name, and so leaves nothing behind if the program is killed.
                File.Delete(_file.Name);
            }

            long start = _file.Position = _itemBytes * pageLength * number;
            using var writer = new BinaryWriter(_file, System.Text.Encoding.UTF8, leaveOpen: true);
            items.ForEach(item => write(writer, item));
            _itemBytes = (_file.Position - start) / items.Count;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Smoothing a long log needs room in {Path.GetTempPath()}: {error.Message.TrimEnd('.')}. Set TMPDIR to a folder that has it.",
                error
            );
        }
    }
}
