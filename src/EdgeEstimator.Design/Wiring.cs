using EdgeEstimator.Sensors;

namespace EdgeEstimator.Design;

/// <summary>How a sensor is connected to a Linux board. Pins are GPIO numbers, not places on the header.</summary>
public sealed record Wiring
{
    /// <summary>The name of the device, such as "vl53l0x"; null if the model names none.</summary>
    public string? Device { get; init; }

    /// <summary>The number of the I2C bus.</summary>
    public int Bus { get; init; } = 1;

    /// <summary>The I2C address; null for the chip's own.</summary>
    public int? Address { get; init; }

    /// <summary>Which input of an ADS1115.</summary>
    public int Channel { get; init; }

    /// <summary>How a VL53L0X ranges.</summary>
    public Vl53l0xMode Mode { get; init; }

    /// <summary>An HC-SR04's trigger.</summary>
    public int TriggerPin { get; init; } = 23;

    /// <summary>An HC-SR04's echo.</summary>
    public int EchoPin { get; init; } = 24;

    /// <summary>An encoder's first output.</summary>
    public int PinA { get; init; } = 17;

    /// <summary>An encoder's second output.</summary>
    public int PinB { get; init; } = 27;

    /// <summary>Units of the model to one of the device; null to convert by the units' names.</summary>
    public double? Scale { get; init; }

    /// <summary>The reading when the device gives zero.</summary>
    public double Offset { get; init; }
}
