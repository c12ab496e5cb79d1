namespace EdgeEstimator.Devices.Systems;

/// <summary>An open SerialPort: raw, with 8 data bits, no parity and one stop bit.</summary>
internal interface IFramedPort : IDisposable
{
    Stream Stream { get; }

    void LowerRts();
}
