using Microsoft.Win32.SafeHandles;

namespace EdgeEstimator.Cli;

/// <summary>Opens what commands write to.</summary>
internal static class Files
{
    /// <summary>As many as Linux follows, so that a circle of them ends.</summary>
    private const int MostLinks = 40;

    /// <summary>Unbuffered standard output. Unlike the console's own stream, it reports a closed pipe.</summary>
    public static Stream OpenStandardOutput()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardOutput();
        }

        // A FileStream keeps its own offset in a file, which would overwrite what shares the descriptor.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? Console.OpenStandardOutput() : stream;
    }

    /// <summary>Writes text to standard output.</summary>
    public static void Print(string text)
    {
        using Stream output = OpenStandardOutput();
        output.Write(System.Text.Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Writes a whole file, and leaves the old one as it was if the disk is full.</summary>
    public static void Replace(string path, byte[] content)
    {
        // Only a file with content has anything to lose, and a device or a link must not be renamed over.
        if (new FileInfo(path) is not { Exists: true, Length: > 0, LinkTarget: null })
        {
            File.WriteAllBytes(path, content);
            return;
        }

        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            File.WriteAllBytes(draft, content);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>
    /// Opens a file to record to, unbuffered. An earlier recording cannot be made again, so it is moved aside.
    /// </summary>
    public static FileStream OpenRecording(string path)
    {
        KeepAside(path);
        return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    /// <summary>
    /// Gives a numbered name to the file that writing to this path would destroy, even behind a link.
    /// </summary>
    public static void KeepAside(string path, Func<string, bool>? unless = null)
    {
        var named = new FileInfo(path);

        // /dev/stdout leads to whatever the shell has opened, which is the user's own choice.
        bool isOpenDescriptor =
            named.FullName.StartsWith("/dev/std", StringComparison.Ordinal)
            || named.FullName.StartsWith("/dev/fd/", StringComparison.Ordinal);
        string file = named.LinkTarget is null ? path : Resolve(named.FullName, MostLinks);
        if (!isOpenDescriptor && new FileInfo(file) is { Exists: true, Length: > 0 } && unless?.Invoke(file) != true)
        {
            string kept = Enumerable
                .Range(1, int.MaxValue)
                .Select(n => Path.ChangeExtension(file, n + Path.GetExtension(file)))
                .First(name => !Path.Exists(name));
            File.Move(file, kept);
            Messages.Say($"{file} existed, and is kept as {kept}.");
        }
    }

    /// <summary>Refuses an output path that is one of the command's inputs, or whose folder does not exist.</summary>
    public static void CheckOutput(string option, string? path, params string?[] inputs)
    {
        if (path is null)
        {
            return;
        }

        if (
            path.Length == 0
            || Directory.Exists(path)
            || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
        )
        {
            throw new InputException($"{option} {path}: give a file name in a folder that exists.");
        }

        if (inputs.Any(input => input is not null && IsSameFile(path, input)))
        {
            throw new InputException($"{option} {path} would overwrite this command's input. Choose another name.");
        }
    }

    /// <summary>
    /// Follows every link in a path, as the system does. .NET would take ".." from a linked folder's
    /// name, not from its place.
    /// </summary>
    private static string Resolve(string path, int linksLeft)
    {
        string resolved = Path.GetPathRoot(path)!;
        foreach (
            string part in path[resolved.Length..].Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar)
        )
        {
            string next = Path.GetFullPath(Path.Join(resolved, part));
            resolved =
                new FileInfo(next).LinkTarget is not { } target ? next
                : linksLeft > 0 ? Resolve(Path.Combine(resolved, target), linksLeft - 1)
                : throw new IOException($"{path} leads through too many links.");
        }

        return resolved;
    }

    /// <summary>Asks the file system by way of a lock, so links and letter case are seen through.</summary>
    private static bool IsSameFile(string output, string input)
    {
        if (!File.Exists(output) || !File.Exists(input))
        {
            return false;
        }

        if (Path.GetFullPath(output) == Path.GetFullPath(input))
        {
            return true;
        }

        // Pipes and devices have no length, and opening them could block.
        if (new FileInfo(output).Length == 0 || new FileInfo(input).Length == 0)
        {
            return false;
        }

        using SafeFileHandle held = File.OpenHandle(input, FileMode.Open, FileAccess.Read, FileShare.Read);
        try
        {
            File.OpenHandle(output, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }
}
