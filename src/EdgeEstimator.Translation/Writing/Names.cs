namespace EdgeEstimator.Translation.Writing;

/// <summary>Hands out names that C and C++ take, each once.</summary>
internal sealed class Names(params IEnumerable<string> taken)
{
    /// <summary>Keywords, and what the usual headers of C and of Arduino define as macros.</summary>
    private static readonly HashSet<string> Reserved =
    [
        .. """
            alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class
            co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype
            default delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline
            int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public
            register reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast struct
            switch template this thread_local throw true try typedef typeid typename typeof union unsigned using virtual
            void volatile wchar_t while xor xor_eq
            abs assert bit cli complex constrain degrees errno far fpclassify i386 imaginary interrupts isfinite isinf isnan
            isnormal linux major max min minor near offsetof radians round sei signbit sq stderr stdin stdout unix word
            """.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries),
    ];

    private readonly HashSet<string> _taken = [.. taken];

    public static bool IsReserved(string name) => Reserved.Contains(name);

    /// <summary>A name of the core's, changed only if it must be.</summary>
    public static string Safe(string name) =>
        IsReserved(name) || name is Layout.Root or Layout.Scratch ? name + "_" : name;

    public static string Lower(string name) => char.ToLowerInvariant(name[0]) + name[1..];

    public static string Upper(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    /// <summary>The first of the wishes that is free, or else the last with a number.</summary>
    public string Take(params string[] wishes) =>
        wishes
            .Concat(Enumerable.InfiniteSequence(2, 1).Select(number => $"{wishes[^1]}{number}"))
            .First(name => !IsReserved(name) && _taken.Add(name));
}
