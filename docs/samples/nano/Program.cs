using System;
using System.Threading;
using EdgeEstimator;
using EdgeEstimator.Generated;
using EdgeEstimator.Sensors;

namespace Samples;

internal static class Program
{
    public static void Main()
    {
        // On a board, pass hardware/esp32/Board/Esp32Registers.cs with your I2cDevice in place of the pretend chip.
        var sensor = new As5600Chip(new PretendAs5600());
        var filter = new AngleFilter();
        var readings = new double[1];
        for (int tick = 0; tick < 50; tick++)
        {
            bool hasReading = sensor.Read(readings, long.MaxValue) == MissingCause.None;
            filter.Update(hasReading ? readings[0] : double.NaN);
            Thread.Sleep((int)(filter.Info.PeriodMicroseconds / 1000));
        }

        Console.WriteLine(
            "The shaft turns at " + ((int)(filter.EstimatedVelocity + 0.5)).ToString() + " degrees a second."
        );
    }
}
