using EdgeEstimator.Design.Models;
using EdgeEstimator.Tilt;
using MathNet.Numerics.Distributions;

namespace EdgeEstimator.Design.Simulation;

/// <summary>
/// An IMU in a hand that by turns rests, and sways and turns about all three axes. Its gyro has a bias, and an error of
/// scale, as a cheap one has. The angles are given outright, so that the truth shares no arithmetic with the estimator.
/// </summary>
internal sealed class TumblingPlant : SimulatedPlant
{
    /// <summary>The seconds of one rest and one move together.</summary>
    private const double Round = 16;

    /// <summary>The deviations of the bias in degrees a second, and of the scale.</summary>
    private const double Bias = 2;
    private const double ScaleError = 0.003;

    /// <summary>A reading is the mean of so many instants in its period.</summary>
    private const int Instants = 4;

    /// <summary>The reach of roll, pitch and heading in radians, and of the three ways in metres.</summary>
    private static readonly double[] Reaches = [1.2, 0.7, 1.5, 0.08, 0.08, 0.05];

    private readonly Random _random;
    private readonly TiltSettings _settings;
    private readonly double _period;
    private readonly (double Pace, double Phase)[] _waves;
    private readonly (int Channel, double Factor, double Bias)[] _gyro;
    private readonly double[] _noises;
    private long _steps;

    public TumblingPlant(ModelDefinition definition, Random random)
        : base(2)
    {
        (_random, _period) = (random, definition.Period);
        _settings = definition.Imu!.ToSettings(detectsStuck: true);
        _noises = [.. definition.Sensor.R.Diagonal().Select(Math.Sqrt)];

        // A hand moves to and fro several times in each of its turns.
        double Pace(int coordinate) => (coordinate < 3 ? 1 : 3) * (0.7 + (1.3 * random.NextDouble()));
        _waves = [.. Reaches.Select((_, coordinate) => (Pace(coordinate), 2 * Math.PI * random.NextDouble()))];
        _gyro =
        [
            .. new[] { _settings.GyroX, _settings.GyroY, _settings.GyroZ }.Select(axis =>
                (
                    2 + Math.Abs(axis),
                    Normal.Sample(random, 1, ScaleError),
                    Normal.Sample(random, 0, Bias) / _settings.GyroScale
                )
            ),
        ];
        Place();
    }

    public override void Advance(double[] inputs)
    {
        _steps++;
        Place();
    }

    public override void Measure(double[] signal)
    {
        Array.Clear(signal);
        for (int instant = 0; instant < Instants; instant++)
        {
            AddInstant(signal, (_steps - ((instant + 0.5) / Instants)) * _period);
        }
    }

    public override void AddSensorNoise(double[] readings)
    {
        foreach ((int channel, double factor, double bias) in _gyro)
        {
            readings[channel] = (readings[channel] * factor) + bias;
        }

        for (int channel = 0; channel < readings.Length; channel++)
        {
            readings[channel] += Normal.Sample(_random, 0, _noises[channel]);
        }
    }

    private static (double, double) Turned(double one, double other, double angle)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        return ((cosine * one) + (sine * other), (cosine * other) - (sine * one));
    }

    private void Place()
    {
        State[0] = double.RadiansToDegrees(At(0, _steps * _period));
        State[1] = double.RadiansToDegrees(At(1, _steps * _period));
    }

    /// <summary>One of the six coordinates. They follow a clock of their own, which stands still in the rests.</summary>
    private double At(int coordinate, double time)
    {
        const double Rest = 0.25;
        double rounds = Math.Floor(time / Round),
            share = Math.Max((time / Round) - rounds - Rest, 0) / (1 - Rest),
            clock = 0.5 * Round * (rounds + share - (Math.Sin(2 * Math.PI * share) / (2 * Math.PI)));
        return Reaches[coordinate] * Math.Sin((_waves[coordinate].Pace * clock) + _waves[coordinate].Phase);
    }

    private void AddInstant(double[] signal, double time)
    {
        const double Moment = 1e-3;
        double Rate(int angle) => (At(angle, time + Moment) - At(angle, time - Moment)) / (2 * Moment);
        double Push(int way) =>
            (At(way, time + Moment) - (2 * At(way, time)) + At(way, time - Moment)) / (Moment * Moment * Imu.G);
        (double roll, double pitch) = (At(0, time), At(1, time));

        // From the room into the board: about Z by the heading, about Y by the pitch, and about X by the roll.
        (double x, double y) = Turned(Push(3), Push(4), At(2, time));
        (double z, x) = Turned(1 + Push(5), x, pitch);
        (y, z) = Turned(y, z, roll);
        (double aboutZ, double aboutX) = Turned(Rate(2), 0, pitch);
        (double aboutY, aboutZ) = Turned(Rate(1), aboutZ, roll);
        double perG = _settings.Gravity / Instants,
            perRadian = 180 / Math.PI / _settings.GyroScale / Instants;
        signal[0] += perG * x;
        signal[1] += perG * y;
        signal[2] += perG * z;
        signal[_gyro[0].Channel] += Math.Sign(_settings.GyroX) * perRadian * (aboutX + Rate(0));
        signal[_gyro[1].Channel] += Math.Sign(_settings.GyroY) * perRadian * aboutY;
        signal[_gyro[2].Channel] += Math.Sign(_settings.GyroZ) * perRadian * aboutZ;
    }
}
