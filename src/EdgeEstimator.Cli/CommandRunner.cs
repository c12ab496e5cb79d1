using System.CommandLine;

namespace EdgeEstimator.Cli;

/// <summary>Runs a command and turns what goes wrong into a message and an exit code.</summary>
internal static class CommandRunner
{
    public static int Run(RootCommand root, string[] args)
    {
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && args.Length > 0)
        {
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            return Fail(ExitCode.BadInput, $"{parsed.Errors[0].Message} See: edge-estimator {command}--help");
        }

        try
        {
            int code = parsed.Invoke(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
            return args.Length == 0 ? ExitCode.BadInput : code;
        }
        catch (InputException error)
        {
            return Fail(
                ExitCode.BadInput,
                error.Message + (PastedCommand.For(error, args) is { } command ? $"\nFor example:\n  {command}" : "")
            );
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            return Fail(
                ExitCode.Failure,
                "There is not enough memory. Close other programs, or use a part of the log."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Fail(ExitCode.Failure, error.Message);
        }
    }

    private static int Fail(int code, string message)
    {
        Messages.Say("error: " + message);
        return code;
    }
}
