using EdgeEstimator.Translation.Tree;

namespace EdgeEstimator.Translation.Writing;

/// <summary>The parts of a header that are no translation.</summary>
internal static class Fixtures
{
    /// <summary>Headers of all releases share this, so it can only ever be added to under another guard.</summary>
    public const string Common = """
        #include <float.h>
        #include <math.h>
        #include <stdbool.h>
        #include <stddef.h>
        #include <stdint.h>
        #include <string.h>

        #if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
        #error "A missing reading is NAN, which -ffast-math cannot tell from a number. Leave that flag out."
        #endif

        #ifndef EDGE_ESTIMATOR_COMMON
        #define EDGE_ESTIMATOR_COMMON

        // What became of a sample: it was used, had no usable reading, was judged false, or restarted the estimate.
        typedef enum EdgeStatus { EDGE_OK, EDGE_MISSING, EDGE_REJECTED, EDGE_RESET } EdgeStatus;

        #ifdef __GNUC__
        #define EDGE_FUNCTION static inline __attribute__((unused))
        #else
        #define EDGE_FUNCTION static inline
        #endif

        #ifdef __AVR__
        #include <avr/pgmspace.h>
        #define EDGE_IN_FLASH PROGMEM
        #define EDGE_READ(kind, place) pgm_read_##kind(&(place))
        // avr-gcc takes a store of a float for one instruction, and would copy such functions into each caller.
        #define EDGE_SHARED_FUNCTION static __attribute__((unused, noinline, noclone))
        #else
        #define EDGE_IN_FLASH
        #define EDGE_READ(kind, place) (place)
        #define EDGE_SHARED_FUNCTION EDGE_FUNCTION
        #endif

        #endif
        """;

    public const string BeforeDoubles = """
        #if DBL_MANT_DIG < 53
        #error "A double has only 32 bits on this chip. Write this header without --double."
        #endif

        // A fused multiply and add rounds once where .NET rounds twice.
        #if defined(__clang__)
        #pragma STDC FP_CONTRACT OFF
        #elif defined(__GNUC__)
        #pragma GCC push_options
        #pragma GCC optimize("fp-contract=off")
        #endif
        """;

    public const string AfterDoubles = """
        #if defined(__clang__)
        #pragma STDC FP_CONTRACT DEFAULT
        #elif defined(__GNUC__)
        #pragma GCC pop_options
        #endif
        """;

    /// <summary>Each helper with its name, which follows the header's own.</summary>
    public static (string Name, string Text)[] Helpers(string prefix, string real) =>
        [
            (
                "At",
                $$"""
                // A field refers to another part of the filter by its offset.
                EDGE_FUNCTION void *{{prefix}}_At(void *filter, size_t offset) { return (char *)filter + offset; }
                """
            ),
            (
                "AtOrNull",
                $$"""
                EDGE_FUNCTION void *{{prefix}}_AtOrNull(void *filter, size_t offset) { return offset ? (char *)filter + offset : NULL; }
                """
            ),
            (
                "Offset",
                $$"""
                EDGE_FUNCTION size_t {{prefix}}_Offset(const void *filter, const void *part)
                {
                    return (size_t)((const char *)part - (const char *)filter);
                }
                """
            ),
            (
                "OffsetOrZero",
                $$"""
                EDGE_FUNCTION size_t {{prefix}}_OffsetOrZero(const void *filter, const void *part)
                {
                    return part ? (size_t)((const char *)part - (const char *)filter) : 0;
                }
                """
            ),
            (
                Intrinsics.IsNaN,
                $"EDGE_FUNCTION bool {prefix}_{Intrinsics.IsNaN}({real} value) {{ return value != value; }}"
            ),
            Copying(prefix, Intrinsics.ToBits, "double", "int64_t", "copy"),
            Copying(prefix, Intrinsics.FromBits, "int64_t", "double", "copy"),
            Copying(prefix, Intrinsics.Exponent, "float", "int32_t", "copy >> 23"),
        ];

    private static (string, string) Copying(string prefix, string name, string from, string to, string result) =>
        (
            name,
            $$"""
            EDGE_FUNCTION {{to}} {{prefix}}_{{name}}({{from}} value)
            {
                {{to}} copy;
                memcpy(&copy, &value, sizeof copy);
                return {{result}};
            }
            """
        );
}
