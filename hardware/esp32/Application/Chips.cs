using System;
using System.Threading;
using EdgeEstimator.Sampling;
using EdgeEstimator.Sensors;

namespace EdgeEstimator.Firmware;

/// <summary>
/// The board's chips, read as one sensor. Each has a thread that brings it back when it has gone away.
/// </summary>
internal sealed class Chips
{
    private readonly RecoveringSensor[] _chips;
    private readonly IChip[] _drivers;

    public Chips(IBoard board, Source[] sources, IClock clock)
    {
        _drivers = new IChip[sources.Length];
        var chips = new RecoveringSensor[sources.Length];
        var taps = new Tap[sources.Length];
        int count = 0,
            mpu6050 = -1;
        for (int channel = 0; channel < sources.Length; channel++)
        {
            Source source = sources[channel];
            bool isMpu6050 = source >= Source.Mpu6050Tilt && source <= Source.Mpu6050Acceleration;
            int chip = isMpu6050 && mpu6050 >= 0 ? mpu6050 : count++;
            mpu6050 = isMpu6050 ? chip : mpu6050;
            chips[chip] ??= new RecoveringSensor(
                _drivers[chip] = Open(board, isMpu6050 ? Source.Mpu6050Tilt : source, clock),
                clock
            );
            taps[channel] = new Tap(
                chip,
                isMpu6050 ? source - Source.Mpu6050Tilt : 0,
                channel == 0 ? Settings.Scale : 1,
                channel == 0 ? Settings.Offset : 0
            );
        }

        _chips = new RecoveringSensor[count];
        var devices = new ISensor[count];
        for (int chip = 0; chip < count; chip++)
        {
            devices[chip] = _chips[chip] = chips[chip];
        }

        Sensor =
            sources[0] == Source.Mpu6050Imu
                ? devices[0]
                : new SensorGroup(devices, taps, mpu6050 < 0 ? 1 : Source.Mpu6050Acceleration - Source.Mpu6050Tilt + 1);
    }

    public ISensor Sensor { get; }

    /// <summary>Why a chip that did not start may have failed to.</summary>
    public string Trouble
    {
        get
        {
            foreach (IChip driver in _drivers)
            {
                if (driver is IChecksId { Refusal: { } refusal })
                {
                    return "a chip answers, but " + refusal;
                }
            }

            return "the sensor does not answer: check its wires, and the pins in Settings.cs";
        }
    }

    /// <summary>Starts every chip and its thread, and says whether all answered.</summary>
    public bool Start()
    {
        bool allAreUp = true;
        foreach (RecoveringSensor chip in _chips)
        {
            chip.Tend();
            allAreUp &= chip.IsUp;

            // The lines themselves tell when it goes and comes, and only the loop's thread may write them.
            new Thread(() => chip.TendUntilStopped(() => { })).Start();
        }

        return allAreUp;
    }

    public void Stop()
    {
        foreach (RecoveringSensor chip in _chips)
        {
            chip.StopTending();
        }
    }

    /// <summary>Parts.props leaves out the drivers that Settings.cs does not name.</summary>
    private static IChip Open(IBoard board, Source source, IClock clock) =>
        source switch
        {
#if !WITHOUT_VL53L0X
            Source.Vl53l0x => new Vl53l0xChip(
                board.OpenI2c(Vl53l0xChip.Address),
                clock,
                Settings.RangerMode,
                board.CalibrateRanger
            ),
#endif
#if !WITHOUT_AS5600
            Source.As5600 => new As5600Chip(board.OpenI2c(As5600Chip.Address)),
#endif
#if !WITHOUT_MPU6050
            Source.Mpu6050Tilt => new Mpu6050Chip(board.OpenI2c(Mpu6050Chip.Address), clock),
            Source.Mpu6050Imu => new Mpu6050Chip(board.OpenI2c(Mpu6050Chip.Address), clock) { ReadsAllAxes = true },
#endif
            Source.Encoder => new EncoderChip(board),
            _ => throw new InvalidOperationException(
                source == Source.Simulated || source == Source.HardwareInTheLoop
                    ? "Simulated and HardwareInTheLoop must stand alone in Settings.Sensors"
                    : "this image lacks a driver: reload the solution and build it again"
            ),
        };
}
