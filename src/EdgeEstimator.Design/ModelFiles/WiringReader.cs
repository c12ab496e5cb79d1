namespace EdgeEstimator.Design.ModelFiles;

/// <summary>Reads the keys of [sensor] that say how it is connected.</summary>
internal static class WiringReader
{
    private const int HighestPin = 511;

    public static Wiring Read(ModelDocument document, string? unit, int perSecond = 0)
    {
        var usual = new Wiring();
        var wiring = new Wiring
        {
            Device = document.Text("sensor.device"),
            Bus = document.WholeNumber("sensor.bus", 0, 255) ?? usual.Bus,
            Address = document.WholeNumber("sensor.address", 0x08, 0x77),
            Channel = document.WholeNumber("sensor.channel", 0, 3) ?? usual.Channel,
            TriggerPin = document.WholeNumber("sensor.trigger_pin", 0, HighestPin) ?? usual.TriggerPin,
            EchoPin = document.WholeNumber("sensor.echo_pin", 0, HighestPin) ?? usual.EchoPin,
            PinA = document.WholeNumber("sensor.pin_a", 0, HighestPin) ?? usual.PinA,
            PinB = document.WholeNumber("sensor.pin_b", 0, HighestPin) ?? usual.PinB,
            Scale = document.Quantity("sensor.scale", unit, perSecond),
            Offset = document.Quantity("sensor.offset", unit, perSecond) ?? usual.Offset,
        };

        return wiring.Scale == 0
                ? throw document.Error(
                    "sensor.scale",
                    "cannot be zero. It is what one millimetre, degree, volt or count of the device is worth."
                )
            : wiring.TriggerPin == wiring.EchoPin
                ? throw document.Error(
                    "sensor.echo_pin",
                    $"and sensor.trigger_pin are both {wiring.EchoPin}. Give each its own pin."
                )
            : wiring.PinA == wiring.PinB
                ? throw document.Error(
                    "sensor.pin_b",
                    $"and sensor.pin_a are both {wiring.PinA}. Give each its own pin."
                )
            : wiring;
    }
}
