namespace EdgeEstimator.Design.Estimating.CodeGeneration;

/// <summary>Writes the fields, methods and local variables of one class of straight-line code.</summary>
internal sealed class ClassWriter(CodeWriter code)
{
    /// <summary>
    /// nanoFramework counts a method's locals, and a class's fields, in one byte. Any more go into an array.
    /// </summary>
    private const int MostVariables = 230;

    private readonly List<(string Comment, List<string> Names)> _fields = [];
    private readonly Stack<Dictionary<string, Term>> _scopes = [];
    private int _fieldCount;
    private int _localCount;
    private int _spilled;

    public CodeWriter Code => code;

    public Term[] Fields(string comment, IEnumerable<string> names)
    {
        var declared = new List<string>();
        _fields.Add((comment, declared));
        return
        [
            .. names.Select(name =>
            {
                if (++_fieldCount > MostVariables)
                {
                    return Spill();
                }

                declared.Add(name);
                return Term.Named(name);
            }),
        ];
    }

    /// <summary>Fields for the upper triangle of a matrix, mirrored below it.</summary>
    public Term[][] TriangleFields(string comment, int size, Func<int, int, string> name)
    {
        (int Row, int Column)[] places =
        [
            .. Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(i, size - i).Select(j => (i, j))),
        ];
        Term[] fields = Fields(comment, places.Select(place => name(place.Row, place.Column)));
        return
        [
            .. Enumerable
                .Range(0, size)
                .Select(i =>
                    Enumerable
                        .Range(0, size)
                        .Select(j => fields[Array.IndexOf(places, (Math.Min(i, j), Math.Max(i, j)))])
                        .ToArray()
                ),
        ];
    }

    public void DeclareFields()
    {
        foreach ((string comment, List<string> names) in _fields.Where(group => group.Names.Count > 0))
        {
            code.Comment(comment);
            foreach (string[] chunk in names.Chunk(12))
            {
                code.Line($"private double {string.Join(", ", chunk)};");
            }
        }

        code.Gap();
    }

    /// <summary>Call this last, when the number of variables that did not fit is known.</summary>
    public void DeclareSpill()
    {
        if (_spilled > 0)
        {
            code.Comment("Variables beyond the number that nanoFramework allows in one method or class.");
            code.Line($"private readonly double[] _more = new double[{_spilled}];");
        }
    }

    public void Method(string header, Action body)
    {
        _localCount = 0;
        Block(header, body);
    }

    public void Block(string header, Action body)
    {
        _scopes.Push([]);
        code.Block(header, body);
        _scopes.Pop();
    }

    /// <summary>Gives a value a local name. A constant needs none, and stays open to folding.</summary>
    public Term Let(string name, Term value) => value.Constant is null ? Variable(name, value) : value;

    /// <summary>Declares a local, or assigns it if it is in scope already.</summary>
    public Term Variable(string name, Term value)
    {
        if (
            _scopes.Select(scope => scope.GetValueOrDefault(name)).FirstOrDefault(found => found is not null) is
            { } known
        )
        {
            Assign(known, value);
            return known;
        }

        bool fits = ++_localCount <= MostVariables;
        Term variable = _scopes.Peek()[name] = fits ? Term.Named(name) : Spill();
        code.Line($"{(fits ? "double " : "")}{variable} = {value};");
        return variable;
    }

    public void Assign(Term target, Term value)
    {
        if (target.ToString() != value.ToString())
        {
            code.Line($"{target} = {value};");
        }
    }

    public void Assign(IEnumerable<Term> targets, IEnumerable<Term> values)
    {
        foreach ((Term target, Term value) in targets.Zip(values.ToArray()))
        {
            Assign(target, value);
        }
    }

    private Term Spill() => Term.Named($"_more[{_spilled++}]");
}
