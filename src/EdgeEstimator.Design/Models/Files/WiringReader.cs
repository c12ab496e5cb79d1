using EdgeEstimator.Sensors;

namespace EdgeEstimator.Design.Models.Files;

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
            Mode = document.Choice<Vl53l0xMode>("sensor.mode") ?? usual.Mode,
            TriggerPin = document.WholeNumber("sensor.trigger_pin", 0, HighestPin) ?? usual.TriggerPin,
            EchoPin = document.WholeNumber("sensor.echo_pin", 0, HighestPin) ?? usual.EchoPin,
            PinA = document.WholeNumber("sensor.pin_a", 0, HighestPin) ?? usual.PinA,
            PinB = document.WholeNumber("sensor.pin_b", 0, HighestPin) ?? usual.PinB,
            Scale = document.Quantity("sensor.scale", unit, perSecond),
            Offset = document.Quantity("sensor.offset", unit, perSecond) ?? usual.Offset,
        };

        if (wiring.Scale == 0)
        {
            throw document.Error(
                "sensor.scale",
                "cannot be zero. It is what one millimetre, degree, volt or count of the device is worth."
            );
        }

        RequireTwoPins(document, ("echo_pin", wiring.EchoPin), ("trigger_pin", wiring.TriggerPin));
        RequireTwoPins(document, ("pin_b", wiring.PinB), ("pin_a", wiring.PinA));
        return wiring;
    }

    private static void RequireTwoPins(ModelDocument document, (string Key, int Pin) one, (string Key, int Pin) other)
    {
        if (one.Pin == other.Pin)
        {
            throw document.Error(
                $"sensor.{one.Key}",
                $"and sensor.{other.Key} are both {one.Pin}. Give each its own pin."
            );
        }
    }
}
