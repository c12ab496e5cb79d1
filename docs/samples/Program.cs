using Samples;

switch (args)
{
    case ["sensor"]:
        await ReadASensor.RunAsync();
        break;
    case ["binding"]:
        FilterABinding.Run();
        break;
    case ["predict"]:
        PredictAhead.Run();
        break;
    case ["matrices"]:
        ChangeMatrices.Run();
        break;
    case ["fit"]:
        FitAndSmooth.Run();
        break;
    case ["telemetry", string source]:
        await ReadTelemetry.RunAsync(source);
        break;
    default:
        Console.Error.WriteLine(
            "Name a sample: sensor, binding, predict, matrices, fit, or telemetry with a port or a file."
        );
        return 2;
}

return 0;
