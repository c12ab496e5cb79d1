namespace EdgeEstimator.Devices.Systems;

internal sealed class MacSystem(ISystemCalls calls)
    : PosixSystem(calls, usualFlags: 0x2_0000 | 0x100_0000, nonBlocking: 0x4)
{
    private const string DialIn = "/dev/tty.";
    private const string CallOut = "/dev/cu.";

    protected override string PermissionAdvice => "Check the owner of its file.";

    /// <summary>Each port has two names. The dial-in one is meant for a modem that waits to be called.</summary>
    protected override string Preferred(string name) =>
        name.StartsWith(DialIn, StringComparison.Ordinal)
        && CallOut + name[DialIn.Length..] is var other
        && Calls.Exists(other)
            ? other
            : name;
}
