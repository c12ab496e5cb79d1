using System.Device.Gpio;

namespace EdgeEstimator.Devices.Sensors;

/// <summary>Uses pins of a controller that may be somebody else's.</summary>
internal static class PinUse
{
    public static bool IsHigh(this GpioController pins, int pin) => pins.Read(pin) == PinValue.High;

    /// <summary>Opens both pins or neither.</summary>
    public static void OpenPins(this GpioController pins, (int Pin, PinMode Mode) first, (int Pin, PinMode Mode) second)
    {
        pins.OpenPin(first.Pin, first.Mode);
        try
        {
            pins.OpenPin(second.Pin, second.Mode);
        }
        catch
        {
            pins.ClosePin(first.Pin);
            throw;
        }
    }

    public static void ClosePins(this GpioController pins, params ReadOnlySpan<int> numbers)
    {
        foreach (int number in numbers)
        {
            try
            {
                pins.ClosePin(number);
            }
            catch (InvalidOperationException)
            {
                // Its owner has closed it, or disposed the controller.
            }
        }
    }
}
