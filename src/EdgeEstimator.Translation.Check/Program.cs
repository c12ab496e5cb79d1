// Translates a model of each estimator, so that the build fails on a construct that has no form in C.
// Given the Arduino library's src folder, it writes that library's ready headers there.
using EdgeEstimator.Translation;
using EdgeEstimator.Translation.Check;
using EdgeEstimator.Translation.Tree;
using EdgeEstimator.Translation.Writing;

try
{
    if (args is [string folder])
    {
        foreach (string name in ReadyHeaders.Names)
        {
            File.WriteAllText(Path.Combine(folder, name + ".h"), ReadyHeaders.Text(name));
        }

        return 0;
    }

    // Doubles take in more of the core than floats, which leave some to C's library.
    Parallel.ForEach(CheckedModels.All, model =>
    {
        var translated = CHeader.Translate(model, inDoubles: true, hasAnyPeriod: false);
        _ = new HeaderWriter(translated, "Check").Write([]);

        // A method that this model never calls must have a form too, since another model may.
        HashSet<Method> read = [];
        void Read(Method method) =>
            (read.Add(method) ? method.Body.All : [])
                .Select(node => node.Method)
                .OfType<Method>()
                .ToList()
                .ForEach(Read);
        translated.Functions.ToList().ForEach(function => Read(function.Method));
    });
    return 0;
}
catch (Exception error) when (error.GetBaseException() is UntranslatableException refusal)
{
    Console.Error.WriteLine($"error: {refusal.Message}");
    return 1;
}
