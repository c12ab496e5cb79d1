namespace EdgeEstimator.Design.Models;

/// <summary>One channel of a model that fuses several sensors. Times are in seconds.</summary>
/// <param name="Section">Where it stands in the model file.</param>
/// <param name="Measure">What it measures.</param>
/// <param name="Sensor">Its noise, failures and wiring, as for a single channel.</param>
internal sealed record Feed(string Section, Measure Measure, Sensor Sensor)
{
    public double Factor { get; init; } = 1;

    /// <summary>Null if it is to be learnt.</summary>
    public double? Bias { get; init; }

    public double Delay { get; init; }

    /// <summary>Null if it gives a reading in every sample.</summary>
    public double? Period { get; init; }

    /// <summary>For a position; null for the estimator's own.</summary>
    public int? JumpReadings { get; init; }

    /// <summary>For an aid; 0 for the core's guess.</summary>
    public double BiasError { get; init; }

    public double BiasDrift { get; init; }

    /// <summary>False for a channel that is read and passed over.</summary>
    public bool IsUsed { get; init; } = true;

    /// <summary>For a position: whether it is used only while the others have nothing to say.</summary>
    public bool IsBackup { get; init; }

    public double Noise => Math.Sqrt(Sensor.R[0, 0]);

    /// <summary>What the estimate of its bias is called.</summary>
    public string BiasName => $"{Section}_bias";

    /// <summary>The section of the sensor of a position, counted from 0.</summary>
    public static string SectionOf(int position) => position == 0 ? "sensor" : $"sensor{position + 1}";
}
