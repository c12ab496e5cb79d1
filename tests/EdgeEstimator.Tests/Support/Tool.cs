using System.Diagnostics;

namespace EdgeEstimator.Tests.Support;

internal sealed record ToolResult(int ExitCode, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>Runs the built tool as a user would, in a process of its own.</summary>
internal static class Tool
{
    /// <summary>Only ends a hung test; nothing is asserted about speed.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "edge-estimator.dll");

    public static Process Start(params string[] args) => StartProgram("dotnet", [Assembly, .. args]);

    public static ToolResult Run(params string[] args) => Finish(Start(args));

    public static Process StartProgram(string program, params string[] args) =>
        Process.Start(
            new ProcessStartInfo(program, args)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    public static ToolResult Finish(Process process, string input = "")
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> error = process.StandardError.ReadToEndAsync();
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                throw new TimeoutException("The process did not end.");
            }

            return new ToolResult(process.ExitCode, output.Result, error.Result);
        }
    }
}
