namespace EdgeEstimator.Design.Models;

internal enum SensorDevice
{
    Vl53l0x,
    As5600,
    Ads1115,
    Hcsr04,
    Encoder,
    Mpu6050,
}

/// <summary>How the sensor is connected to a Linux board. Pins are GPIO numbers, not places on the header.</summary>
internal sealed record Wiring
{
    /// <summary>What <c>run</c> reads when it is not told.</summary>
    public SensorDevice? Device { get; init; }

    public int Bus { get; init; } = 1;

    /// <summary>Null for the chip's own.</summary>
    public int? Address { get; init; }

    /// <summary>Which input of an ADS1115.</summary>
    public int Channel { get; init; }

    public int TriggerPin { get; init; } = 23;

    public int EchoPin { get; init; } = 24;

    public int PinA { get; init; } = 17;

    public int PinB { get; init; } = 27;

    /// <summary>Units of the model to one of the device. Null to convert by the units' names.</summary>
    public double? Scale { get; init; }

    /// <summary>The reading when the device gives zero.</summary>
    public double Offset { get; init; }
}
