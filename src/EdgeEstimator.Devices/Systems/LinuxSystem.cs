namespace EdgeEstimator.Devices.Systems;

internal sealed class LinuxSystem(ISystemCalls calls)
    : PosixSystem(calls, usualFlags: 0x100 | 0x8_0000, nonBlocking: 0x800)
{
    protected override string PermissionAdvice => "Run this, then log in again: sudo usermod -aG dialout $USER";

    /// <summary>Linux wakes a thread up to 50 microseconds late on purpose, to save power.</summary>
    public override void WakePunctually() => Calls.RemoveTimerSlack();
}
