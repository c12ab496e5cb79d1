namespace EdgeEstimator.Cli;

/// <summary>Writes to standard error, where everything but data goes.</summary>
internal static class Messages
{
    public static void Say(string message)
    {
        try
        {
            Console.Error.WriteLine(Printable(message));
        }
        catch (IOException)
        {
            // With standard error gone there is nowhere left to say so.
        }
    }

    public static void SayAll(IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Say(message);
        }
    }

    /// <summary>Sets a warning apart from the rest, if there is one.</summary>
    public static void Alarm(string? warning)
    {
        if (warning is not null)
        {
            Say($"\n*** WARNING: {warning} ***");
        }
    }

    /// <summary>Replaces control characters, so that text from a file or a port cannot steer the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));
}
