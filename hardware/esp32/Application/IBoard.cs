using EdgeEstimator.Sensors;

namespace EdgeEstimator.Firmware;

/// <summary>
/// All that the application needs from the hardware. Opening a thing twice gives the same one. Any call may throw.
/// </summary>
internal interface IBoard
{
    long Microseconds { get; }

    /// <summary>Lets other threads run until the system's next tick, which is up to 10 ms away.</summary>
    void Nap();

    /// <summary>Sends bytes on the UART. It returns at once if they fit the transmitter's 128-byte queue.</summary>
    void Write(byte[] bytes, int offset, int count);

    /// <summary>Takes the bytes that have arrived on the UART, without waiting, and says how many.</summary>
    int Read(byte[] buffer);

    IRegisters OpenI2c(int address);

    /// <summary>Has the stock binding set up and calibrate the VL53L0X that was opened.</summary>
    void CalibrateRanger();

    /// <summary>The encoder's position, at four counts to a cycle.</summary>
    long ReadEncoder();
}
