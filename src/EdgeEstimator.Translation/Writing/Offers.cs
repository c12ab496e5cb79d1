using EdgeEstimator.Translation.Specialising;
using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Writing;

/// <summary>The functions that a header offers its user, around those of the core.</summary>
internal sealed class Offers(Layout layout, FunctionWriter functions)
{
    public const string Init = "init",
        InitPeriod = "init_period",
        Inner = "core";

    /// <summary>A longer wait is taken for this many seconds, so that no variance overflows.</summary>
    private const double LongestWait = 1e4;

    private static readonly string[] Axes = ["ax", "ay", "az", "gx", "gy", "gz"];

    private ModelInfo Info => layout.Translated.Info;

    private string[] Readings =>
        Info.ChannelCount == 1 ? ["reading"]
        : layout.Filter.Instance is Tilt.TiltEstimator ? Axes
        : [.. Enumerable.Range(1, Info.ChannelCount).Select(channel => $"reading{channel}")];

    private (string, string)[] ReadingParameters => [.. Readings.Select(name => (layout.Real, name))];

    private string Gathering => $"const {layout.Real} readings[] = {{{string.Join(", ", Readings)}}};";

    /// <summary>The names that an offer may have, whatever the model.</summary>
    public static IEnumerable<string> FixedNames =>
        Entry.All.Select(entry => entry.Name).Concat([Init, InitPeriod, Inner, "update", "real"]);

    public IEnumerable<Offer> All => [.. Inits(), Update(), .. layout.Translated.Entries.Select(Of), .. Named()];

    /// <summary>The first has no body here, since it fills the struct.</summary>
    private IEnumerable<Offer> Inits()
    {
        yield return new Offer(Init, "void", [], ["Call this first."]);
        if (layout.Translated.HasAnyPeriod)
        {
            var period = Node.Of(new Variable("seconds", Sort.Real));
            IEnumerable<Node> stores =
                from thing in layout.Members.Prepend(layout.Filter)
                from field in layout.FieldsOf(thing.Type).Where(layout.Translated.Heap.IsOpen)
                select new Node(
                    Op.Assign,
                    Sort.Real,
                    new Node(Op.Field, Sort.Real, Node.Of(Sort.Object, thing)) { Variable = field },
                    period
                );
            yield return new Offer(
                InitPeriod,
                "void",
                [(layout.Real, "seconds")],
                [
                    "Or this, with the time between two samples. It must be from a microsecond to an hour, or it is passed over.",
                ],
                [
                    $"{layout.Prefix}_{Init}({Layout.Root});",
                    $"if (!(seconds >= {Number(1e-6)} && seconds <= {Number(3600)})) return;",
                    .. stores.Select(store => functions.Expressions.Action(store) + ";"),
                ]
            );
        }
    }

    private string Number(double value) => functions.Expressions.Text(Node.Of(Sort.Real, value));

    private Offer Update() =>
        new(
            "update",
            layout.TypeOf(Sort.Status),
            ReadingParameters,
            ["Advances one period and takes in a sample. A reading is NAN if there is none."],
            Gathering,
            $"return {layout.Prefix}_{Entry.Update.Name}({Layout.Root}, readings, NULL);"
        );

    private Offer Of(KeyValuePair<Entry, Function> pair)
    {
        (Entry entry, Function function) = pair;
        string result = layout.TypeOf(function.Method.Result),
            array = $"const {layout.Real} *";
        string[] Calling(params string[] given) =>
            [
                .. functions[function].Shared.Contains(Layout.Root) ? [] : new[] { $"(void){Layout.Root};" },
                .. functions[function].Shared.Contains(Layout.Scratch)
                    ? [$"{layout.ScratchStruct} {Layout.Scratch}[1];"]
                    : Array.Empty<string>(),
                .. function
                    .Parameters.Skip(1)
                    .Zip(given)
                    .Where(each => !each.First.IsNeeded)
                    .Select(each => $"(void){each.Second};"),
                $"{(result == "void" ? "" : "return ")}{functions[function].Call(function.Parameters.Skip(1).Zip(given).Where(each => each.First.IsNeeded).Select(each => each.Second))};",
            ];
        if (entry == Entry.Update)
        {
            return new Offer(
                entry.Name,
                result,
                [(array, "readings"), (array, "inputs")],
                [
                    "The same from an array of readings, with the known inputs that act until the next sample. NULL keeps the last.",
                ],
                Calling("readings", "inputs")
            );
        }

        if (entry == Entry.UpdateAfter)
        {
            string longest = Number(LongestWait);
            return new Offer(
                entry.Name,
                result,
                [(layout.Real, "seconds"), .. ReadingParameters],
                ["Advances by the seconds since the last sample, which need not be the period, and takes in a sample."],
                [
                    Gathering,
                    $"seconds = seconds > {longest} ? {longest} : seconds > 0 ? seconds : 0;",
                    .. Calling("seconds", "readings"),
                ]
            );
        }

        object none = function.Method.Result switch
        {
            Sort.Real => double.NaN,
            Sort.Status => (long)SampleStatus.Missing,
            _ => false,
        };
        return entry.Parameters is []
            ? new Offer(entry.Name, result, [], function.Method.Summary, Calling())
            : new Offer(
                entry.Name,
                result,
                [("int", "index")],
                function.Method.Summary,
                [
                    $"if (index < 0 || index >= {entry.Count(Info)}) return {functions.Expressions.Text(Node.Of(function.Method.Result, none))};",
                    .. Calling("index"),
                ]
            );
    }

    /// <summary>A state's name is in lower case, since any with a capital may be a macro of some chip's.</summary>
    private IEnumerable<Offer> Named()
    {
        var names = new Names([
            layout.Prefix,
            Init,
            Inner,
            "update",
            "real",
            .. layout.Translated.Entries.Keys.Select(entry => entry.Name),
        ]);
        string[] states =
        [
            .. Enumerable
                .Range(0, Info.StateCount)
                .Select(state =>
                    string.Join(
                        '_',
                        Info.Name(state).ToLowerInvariant().Split('_', StringSplitOptions.RemoveEmptyEntries)
                    )
                )
                .Select(name => names.Take(name, $"estimated_{name}")),
        ];
        Offer Accessor(string name, Entry entry, int state, string summary) =>
            new(name, layout.Real, [], [summary], $"return {layout.Prefix}_{entry.Name}({Layout.Root}, {state});");
        return states.SelectMany(
            (name, state) =>
                new[]
                {
                    Accessor(name, Entry.State, state, $"State {state}, which is {Info.Name(state)}."),
                    Accessor(names.Take($"{name}_sd"), Entry.Deviation, state, "The standard deviation of its error."),
                }
        );
    }
}
