using System.Device.Gpio;
using System.Device.I2c;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>Where a sensor is plugged in.</summary>
internal interface IBuses
{
    /// <summary>Whether what they give belongs to somebody else. Otherwise the caller closes it.</summary>
    bool AreBorrowed { get; }

    /// <exception cref="IOException">The bus cannot be used; the message says what to do.</exception>
    I2cDevice OpenI2c(int bus, int address);

    /// <exception cref="IOException">The pins cannot be used; the message says what to do.</exception>
    GpioController OpenGpio();
}
