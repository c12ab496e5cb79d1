using System.Globalization;
using EdgeEstimator.Design.Estimating.Verdicts;
using EdgeEstimator.Design.Fitting.Sorting;
using EdgeEstimator.Design.Models;
using EdgeEstimator.Design.Models.Files;
using static EdgeEstimator.Design.Fitting.OneSensor.ModelText;

namespace EdgeEstimator.Design.Fitting.OneSensor;

/// <summary>The result of a fit, and the model file that says it.</summary>
internal sealed record FittedModel(Candidate Model, EstimatorKind Estimator, double Period) : Fit
{
    /// <summary>The readings that it was fitted to.</summary>
    public SortedLog? Log { get; init; }

    public double[] FailureCodes { get; init; } = [];

    public Turns? Turns { get; init; }

    /// <summary>The sensor as a log at rest or true values showed it; null if there was neither.</summary>
    public SensorErrors? Errors { get; init; }

    /// <summary>Whether the plant or the estimator was asked for, and so not chosen.</summary>
    public bool IsConstrained { get; init; }

    /// <summary>What the deviations of this model include, for the user.</summary>
    public string Calibration =>
        Errors?.Summary
        ?? "Slow sensor error is not in the standard deviations. To get it there, record a minute at rest and give it as --still REST.log, or fit with --truth COL.";

    public double FirstReading { get; init; }

    /// <summary>The rows from the first reading to the last.</summary>
    public int Rows { get; init; }

    public int Missing { get; init; }

    public int Coded { get; init; }

    public int Outliers { get; init; }

    public FitFinding Finding => new(Log?.Account.IsDead == true, Remedy);

    private string Remedy =>
        IsConstrained ? "Without --plant and --estimator, `fit` may find a better one."
        : Errors is not null
            ? "The sensor may behave otherwise than it did in its calibration; a longer one, taken as it is used, shows more of its errors."
        : "If the sensor's error wanders, --still or --truth gives a better one.";

    public static double Round(double value, int digits) =>
        double.Parse(value.ToString("G" + digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public override IEnumerable<string> Remarks => [Calibration];

    public override FitFinding?[] Findings => [Finding];

    public override string ToToml(string source, string? unit)
    {
        var text = new ModelText($"Fitted to {Rows} rows of {source}.", unit);
        text.Key("period", Time(Period));
        WritePlant(text);
        text.Section("sensor");
        WriteSensor(text);
        text.Section("estimator");
        text.Key("kind", $"\"{Estimator.Word()}\"");
        if (Estimator == EstimatorKind.Adaptive)
        {
            WriteJumpReadings(text);
        }

        if (Model.Gate != Candidate.UsualGate)
        {
            text.Key(
                "gate",
                Number(Model.Gate),
                $"the usual {Candidate.UsualGate} rejects real moves in this log; this lets larger spikes through"
            );
        }

        return text.ToString();
    }

    public void WriteJumpReadings(ModelText text) =>
        text.Key("jump_readings", Number(Model.JumpReadings), "how many readings must agree before a jump is followed");

    public void WritePlant(ModelText text)
    {
        int order = Presets.Order(Model.Kind);
        text.Section("plant");
        if (Estimator == EstimatorKind.Adaptive)
        {
            Motions motions = Model.Motions;
            text.Stated("noise", motions.Steady, 1, "how much the velocity changes in a second of steady motion");
            text.Stated("sudden_noise", motions.Sudden, 1, "the same in sudden motion");
            text.Stated("rest_noise", motions.Rest, 0, "how far the position creeps in a second at rest");
            text.Key("rest_time", Time(Round(motions.RestSeconds, 3)), "how long a rest usually lasts");
        }
        else
        {
            text.Key(
                "kind",
                $"\"{Model.Kind.Word()}\"",
                order == 1 ? "for a velocity too, fit with --plant constant-velocity" : null
            );
            text.Key(
                "noise",
                text.Quantity(Model.PlantNoise, order - 1),
                $"how much the {(order == 1 ? "position" : order == 2 ? "velocity" : "acceleration")} changes in a second"
            );
        }

        if (Model.Kind == PlantKind.Oscillator)
        {
            text.Key("frequency", $"\"{Number(Round(Model.Hertz, 5))} Hz\"");
            text.Key("damping", Number(Round(Model.Damping, 3)), "0 swings for ever, 1 does not swing");
        }

        if (Model.CentreNoise is { } centreNoise)
        {
            text.Key(
                "centre_noise",
                text.Quantity(centreNoise, 0),
                "how far the centre of the swing drifts in a second"
            );
        }

        if (Estimator == EstimatorKind.Scoo)
        {
            IEnumerable<int> states = Enumerable.Range(0, Model.StateCount);
            bool IsPosition(int state) => state == 0 || (state == 2 && Model.CentreNoise is not null);
            double Variance(int state) =>
                Round(Math.Pow(10 * Model.SensorNoise / (IsPosition(state) ? 1 : Math.Pow(Period, state)), 2), 2);
            text.Key(
                "x0",
                List(states.Select(state => Number(IsPosition(state) ? FirstReading : 0))),
                "the first reading"
            );
            text.Key("P0", List(states.Select(i => List(states.Select(j => Number(i == j ? Variance(i) : 0))))));
        }
    }

    public void WriteSensor(ModelText text)
    {
        text.Key("noise", text.Quantity(Model.SensorNoise, 0), "the standard deviation of a good reading");
        if (Model.Drift is { } drift)
        {
            text.Stated("drift", drift.Deviation, 0, "a further error that wanders");
            text.Stated("burst_drift", drift.Burst, 0, "how much more it wanders in a burst");
            text.Key("drift_time", Time(Round(drift.Seconds, 3)), "how long it lasts");
        }

        if (Model.SlowDrift is { } slow)
        {
            text.Stated("slow_drift", slow.Deviation, 0, "an error that wanders too slowly to be told from motion");
            text.Key("slow_drift_time", Time(Round(slow.Seconds, 3)), "how long that lasts");
        }

        WriteFailures(text);
        if (Turns is not null)
        {
            text.Key(
                "wrap",
                Number(Turns.Length),
                Turns.IsAngle ? "the readings are an angle" : "the readings are a count that rolls over"
            );
            if (Turns.Start != 0)
            {
                text.Key("range", List([Number(Turns.Start), Number(Turns.Start + Turns.Length)]));
            }
        }
    }

    private void WriteFailures(ModelText text)
    {
        if (FailureCodes.Length > 0)
        {
            text.Key("failure_codes", List(FailureCodes.Select(Number)), "values that the readings leap to and from");
        }

        // Missing readings never reach scoo, so for it only the silent failures count.
        double success =
            Estimator == EstimatorKind.Scoo
                ? 1 - ((double)Outliers / (Rows - Missing - Coded))
                : 1 - ((double)(Missing + Coded + Outliers) / Rows);
        if (
            Estimator != EstimatorKind.Kalman
            && !(Estimator == EstimatorKind.Scoo && Turns is not null)
            && Math.Round(success, 3) < 1
        )
        {
            text.Key(
                "success",
                Number(Math.Max(Math.Round(success, 3), 0.001)),
                $"{Missing} missing, {Coded} failure codes, {Outliers} outliers"
            );
        }

        if (!Model.FailsToZero && Turns is null && Estimator is EstimatorKind.Robust or EstimatorKind.Adaptive)
        {
            text.Key("fails_to_zero", "false", "this log never fails to zero, so zero is a reading like any other");
        }

        if (!Model.DetectsStuck)
        {
            text.Key("detect_stuck", "false", "this sensor repeats itself when it is healthy");
        }
    }
}
