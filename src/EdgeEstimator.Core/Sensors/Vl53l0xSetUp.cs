using System;

namespace EdgeEstimator.Sensors;

/// <summary>
/// Brings a VL53L0X from any state to continuous ranging. The sequences and overheads are those of ST's API.
/// </summary>
internal sealed class Vl53l0xSetUp(IRegisters registers, Vl53l0xMode mode, Action calibrate)
{
    private const byte Start = 0x00;
    private const byte InterruptClear = 0x0B;
    private const byte CheckTimeout = 0x46;
    private const byte PreRangePulse = 0x50;
    private const byte PreRangeTimeout = 0x51;
    private const byte FinalRangePulse = 0x70;
    private const byte FinalRangeTimeout = 0x71;
    private const byte Power = 0x80;
    private const byte PadVoltage = 0x89;
    private const byte StopVariable = 0x91;
    private const byte ModelId = 0xC0;
    private const byte Page = 0xFF;

    private const int ThisModel = 0xEE;
    private const byte BackToBack = 2;
    private const int HighSpeedMicroseconds = 20_000;

    /// <summary>Of the start and the end, two checks of the signal, the pre-range and the final range.</summary>
    private const int OverheadMicroseconds = 1910 + 960 + (2 * 690) + 660 + 550;

    /// <summary>The reference calibration fails now and then on a sound chip.</summary>
    private const int Tries = 3;

    private readonly byte[] _buffer = new byte[2];
    private bool _failed;
    private byte _stopVariable;

    public bool Run()
    {
        for (int tried = 1; ; tried++)
        {
            try
            {
                return RunOnce();
            }
            catch (Exception)
            {
                if (tried == Tries)
                {
                    throw;
                }
            }
        }
    }

    private bool RunOnce()
    {
        // A set-up that was cut short leaves the chip on another page, where it has no model number.
        if (
            Read(ModelId, 1) != ThisModel
            && !(registers.TryWrite(new byte[] { Page, 0 }) && Read(ModelId, 1) == ThisModel)
        )
        {
            return false;
        }

        // An earlier program may have left it ranging. Stopping clears the stop variable, which starting needs.
        _failed = false;
        KeepStopVariable();
        Write(Start, 1, Page, 1, Start, 0, StopVariable, 0, Start, 1, Page, 0, InterruptClear, 1);
        if (_failed)
        {
            return false;
        }

        calibrate();
        KeepStopVariable();

        // The bindings mean to select 2.8 V signals, which breakout boards use, but set the bit in
        // the register's number.
        Write(PadVoltage, (byte)(Read(PadVoltage, 1) | 1));
        if (mode == Vl53l0xMode.HighSpeed)
        {
            ShortenFinalRange();
        }

        Write(Power, 1, Page, 1, Start, 0, StopVariable, _stopVariable, Start, 1, Page, 0, Power, 0, Start, BackToBack);
        return !_failed;
    }

    private void KeepStopVariable()
    {
        Write(Power, 1, Page, 1, Start, 0);
        int stopVariable = Read(StopVariable, 1);
        _stopVariable = stopVariable > 0 ? (byte)stopVariable : _stopVariable;
        Write(Start, 1, Page, 0, Power, 0);
    }

    /// <summary>Gives the final range what the other steps leave of the time. The bindings do not offer this.</summary>
    private void ShortenFinalRange()
    {
        int preRange = Read(PreRangeTimeout, 2);
        int preRangePeriods = ((preRange & 0xFF) << (preRange >> 8)) + 1;
        int checkPeriods = 2 * (Read(CheckTimeout, 1) + 1);
        double spent = OverheadMicroseconds + ((preRangePeriods + checkPeriods) * PeriodMicroseconds(PreRangePulse));
        if (_failed)
        {
            return;
        }

        // The register counts the pre-range too, less one, as a power of two and a factor.
        int factor = (int)((HighSpeedMicroseconds - spent) / PeriodMicroseconds(FinalRangePulse)) + preRangePeriods - 1;
        byte power = 0;
        for (; factor > 0xFF; power++)
        {
            factor >>= 1;
        }

        _failed |= !registers.TryWrite(new byte[] { FinalRangeTimeout, power, (byte)factor });
    }

    /// <summary>
    /// Timeouts count macro periods: 2304 pulses of the laser, each a set number of 1.655 ns clocks long.
    /// </summary>
    private double PeriodMicroseconds(byte pulseRegister) => 2304 * 2 * (Read(pulseRegister, 1) + 1) * 1.655e-3;

    private int Read(byte register, int count)
    {
        bool read = registers.TryRead(register, _buffer, count);
        _failed |= !read;
        return !read ? 0
            : count == 1 ? _buffer[0]
            : (_buffer[0] << 8) | _buffer[1];
    }

    private void Write(params byte[] registersAndValues)
    {
        for (int at = 0; at < registersAndValues.Length && !_failed; at += 2)
        {
            _failed = !registers.TryWrite(new byte[] { registersAndValues[at], registersAndValues[at + 1] });
        }
    }
}
