using EdgeEstimator.Design;
using EdgeEstimator.Translation.Specialising;
using EdgeEstimator.Translation.Trial;
using EdgeEstimator.Translation.Writing;

namespace EdgeEstimator.Translation;

/// <summary>A model's estimator as one header, which is valid C99 and C++11 and needs only C's own library.</summary>
public sealed class CHeader
{
    private const string Signature = "Written by EdgeEstimator, which will overwrite any change made here.";
    private const string ClassName = "Filter";

    /// <summary>The header would hide one of C's own, or its struct would have the name of something in them.</summary>
    private static readonly string[] Taken =
    [
        .. "EdgeEstimator EdgeStatus EdgeLink Arduino NAN NULL main setup loop".Split(' '),
        .. "math string strings stdbool stddef stdint stdio stdlib features limits time index signal clock".Split(' '),
        .. "sin cos tan exp log pow sqrt floor gamma y0 y1 j0 j1 remainder".Split(' '),
    ];

    /// <summary>Translates the estimator, which takes a few seconds the first time.</summary>
    /// <param name="model">The model.</param>
    /// <param name="name">What the struct is called, and how its functions begin. See <see cref="NameFor"/>.</param>
    /// <param name="inDoubles">Whether to compute in doubles, with the same bits as .NET, and not in floats.</param>
    /// <exception cref="InputException">C does not allow the name.</exception>
    public CHeader(Model model, string name, bool inDoubles = false)
        : this(model, name, inDoubles, hasAnyPeriod: false) { }

    internal CHeader(Model model, string name, bool inDoubles, bool hasAnyPeriod)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(name);
        bool isName =
            name is [char first, ..]
            && char.IsAsciiLetter(first)
            && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');
        if (!isName || Names.IsReserved(name) || Taken.Contains(name) || Offers.FixedNames.Contains(name))
        {
            throw new InputException(
                $"A header cannot be called \"{name}\", since that is no name in C or stands for something else there. Try one like Ranger.h."
            );
        }

        Translated translated = Translate(model, inDoubles, hasAnyPeriod);
        string estimator =
            $"The {model.EstimatorKind.ToString().ToLowerInvariant()} estimator in {(inDoubles ? "doubles" : "floats")}";
        Text = new HeaderWriter(translated, name).Write(
            hasAnyPeriod
                ? [$"{estimator}, for any period.", Signature]
                :
                [
                    $"{estimator}, for one sample every {model.Info.PeriodMicroseconds} microseconds.",
                    Signature,
                    $"Edit the model instead, and run: edge-estimator design MODEL --emit-c {name}.h{(inDoubles ? " --double" : "")}",
                ]
        );
        Warnings = inDoubles ? [] : [.. FloatTrial.Warnings(model, translated)];
    }

    /// <summary>The text of the file.</summary>
    public string Text { get; }

    /// <summary>Sentences on where the model needs more digits than a float has.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal static Translated Translate(Model model, bool inDoubles, bool hasAnyPeriod)
    {
        string source = SourceFile.Emit(model, ClassName);
        var translated = new Translated(source, $"{SourceFile.Namespace}.{ClassName}", !inDoubles, hasAnyPeriod);
        if (!inDoubles)
        {
            Interpreter.StartInFloats(translated);
        }

        return translated;
    }

    /// <summary>Whether these lines begin as every header does that this class has written.</summary>
    public static bool IsGenerated(IEnumerable<string> lines) => lines.Take(3).Contains($"// {Signature}");

    /// <summary>A file's name without its ending, with an underscore for each character that C does not allow.</summary>
    public static string NameFor(string path)
    {
        string name = string.Concat(
                Path.GetFileName(path).Split('.')[0].Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_')
            )
            .Trim('_');
        return name is [char first, ..] && char.IsAsciiLetter(first) ? name : "Filter" + name;
    }
}
