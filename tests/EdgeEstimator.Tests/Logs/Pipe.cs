namespace EdgeEstimator.Tests.Logs;

/// <summary>A log that cannot be read twice.</summary>
internal sealed class Pipe(byte[] bytes) : MemoryStream(bytes)
{
    public override bool CanSeek => false;
}
