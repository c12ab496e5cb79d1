using EdgeEstimator.Design;
using EdgeEstimator.Devices.Emulation;
using EdgeEstimator.Devices.Sensors;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Devices;

/// <summary>
/// A kind of sensor that has a driver, an emulator and a ready model of the same name. This is the one place where such
/// a kind is registered.
/// </summary>
public sealed class SensorDevice
{
    private static readonly List<SensorDevice> Registered = [];

    private SensorDevice(
        string name,
        string[] units,
        Func<Connection, IChip> open,
        Func<Wiring, IClock, IEmulatedChip> emulate
    )
    {
        (Name, Units, Open, Emulate) = (name, units, open, emulate);
        Registered.AddRange(Find(name) is null ? [this] : []);
    }

    /// <summary>A time-of-flight ranger on I2C, in millimetres.</summary>
    public static SensorDevice Vl53l0x { get; } =
        new(
            "vl53l0x",
            ["mm"],
            at => Vl53l0xBinding.Create(at.I2c(Vl53l0xChip.Address), at.Clock, at.Wiring.Mode),
            (_, clock) => new EmulatedVl53l0x(clock)
        );

    /// <summary>A magnetic angle sensor on I2C, in degrees.</summary>
    public static SensorDevice As5600 { get; } =
        new("as5600", ["deg"], at => new As5600Chip(at.Registers(As5600Chip.Address)), (_, _) => new EmulatedAs5600());

    /// <summary>A converter for any analogue sensor, on I2C, in volts.</summary>
    public static SensorDevice Ads1115 { get; } =
        new(
            "ads1115",
            ["V"],
            at => new Ads1115Chip(at.Registers(Ads1115Chip.Address), at.Clock, at.Wiring.Channel),
            (wiring, clock) => new EmulatedAds1115(clock, wiring.Channel)
        )
        {
            MeasuresAnything = true,
        };

    /// <summary>An ultrasonic ranger on two pins, in millimetres.</summary>
    public static SensorDevice Hcsr04 { get; } =
        new(
            "hcsr04",
            ["mm"],
            at => new Hcsr04Chip(
                at.Pins($"{at.Wiring.TriggerPin} (trigger_pin) and {at.Wiring.EchoPin} (echo_pin)"),
                at.Clock,
                at.Wiring.TriggerPin,
                at.Wiring.EchoPin
            ),
            (wiring, clock) => new EmulatedHcsr04(clock, wiring.TriggerPin, wiring.EchoPin)
        );

    /// <summary>A quadrature encoder on two pins, in counts.</summary>
    public static SensorDevice Encoder { get; } =
        new(
            "encoder",
            ["counts"],
            at => new QuadratureChip(
                at.Pins($"{at.Wiring.PinA} (pin_a) and {at.Wiring.PinB} (pin_b)"),
                at.Clock,
                at.Wiring.PinA,
                at.Wiring.PinB
            ),
            (wiring, _) => new EmulatedEncoder(wiring.PinA, wiring.PinB)
        );

    /// <summary>
    /// An accelerometer and gyro on I2C: a tilt in degrees, its rate, and an acceleration in metres a second squared.
    /// </summary>
    public static SensorDevice Mpu6050 { get; } =
        new(
            "mpu6050",
            ["deg", "deg", "m"],
            at => new Mpu6050Chip(at.Registers(Mpu6050Chip.Address), at.Clock),
            (_, clock) => new EmulatedMpu6050(clock)
        );

    /// <summary>The same chip, as it serves the tilt estimator.</summary>
    internal static SensorDevice Imu { get; } =
        new(
            Mpu6050.Name,
            ["m", "m", "m", "deg", "deg", "deg"],
            at => new Mpu6050Chip(at.Registers(Mpu6050Chip.Address), at.Clock) { ReadsAllAxes = true },
            (_, clock) => new EmulatedMpu6050(clock) { SensesAllAxes = true }
        );

    /// <summary>Every kind.</summary>
    public static IReadOnlyList<SensorDevice> All => Registered.AsReadOnly();

    /// <summary>What a model file and the tool call it, such as "vl53l0x".</summary>
    public string Name { get; }

    /// <summary>
    /// The unit of each of its outputs, which are a position, then a rate and an acceleration,
    /// without their "per second".
    /// </summary>
    internal string[] Units { get; }

    /// <summary>Whether its one output may stand for a rate or an acceleration too.</summary>
    internal bool MeasuresAnything { get; private init; }

    internal Func<Connection, IChip> Open { get; }

    internal Func<Wiring, IClock, IEmulatedChip> Emulate { get; }

    /// <summary>The kind of that name, in any letter case; null if there is none.</summary>
    public static SensorDevice? Find(string name) =>
        Registered.Find(device => device.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <inheritdoc />
    public override string ToString() => Name;
}
