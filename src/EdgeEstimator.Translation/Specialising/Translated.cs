using EdgeEstimator.Translation.Reading;
using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Specialising;

/// <summary>One model's estimator, cut down to what it uses and ready to be written or tried.</summary>
internal sealed class Translated
{
    /// <param name="generatedClass">The C# of one class.</param>
    /// <param name="className">Its full name.</param>
    /// <param name="inFloats">Whether its numbers are to have 32 bits.</param>
    /// <param name="hasAnyPeriod">Whether the period is left open until run time.</param>
    /// <exception cref="UntranslatableException">The C# says something that has no form in C.</exception>
    public Translated(string generatedClass, string className, bool inFloats, bool hasAnyPeriod = false)
    {
        var source = new Source(generatedClass);
        Estimator estimator = source.Construct(className);
        (Info, InFloats, HasAnyPeriod) = (estimator.Info, inFloats, hasAnyPeriod);
        Heap = new Heap(estimator, inFloats, hasAnyPeriod);
        Readings = Heap.Given("readings", Info.ChannelCount);
        Inputs = Info.InputCount == 0 ? Thing.Null : Heap.Given("inputs", Info.InputCount);

        var symbols = new Symbols(source, inFloats);
        var specialiser = new Specialiser(Heap, inFloats);
        foreach (Entry entry in Entry.All)
        {
            if (symbols.Find(estimator.GetType(), entry.Member, entry.Parameters) is { } method)
            {
                Entries[entry] = specialiser.Enter(method, [Possible.Only(Heap.Root), .. ArgumentsOf(entry)]);
            }
        }

        specialiser.Finish();
        Pruner.Prune([.. Entries.Values]);
        Functions = Function.Reached(Entries.Values);
        Sequencer.Order(Functions);
    }

    public ModelInfo Info { get; }

    public bool InFloats { get; }

    public bool HasAnyPeriod { get; }

    public Heap Heap { get; }

    public Thing Readings { get; }

    public Thing Inputs { get; }

    public OrderedDictionary<Entry, Function> Entries { get; } = [];

    /// <summary>Each after those that it calls.</summary>
    public IReadOnlyList<Function> Functions { get; }

    private IEnumerable<Possible> ArgumentsOf(Entry entry) =>
        entry.Parameters.Select(
            (sort, at) =>
                sort != Sort.Array ? Possible.Any
                : at == Array.IndexOf(entry.Parameters, Sort.Array) ? Possible.Only(Readings)
                : Possible.Only(Inputs).Or(Possible.Only(Thing.Null))
        );
}
