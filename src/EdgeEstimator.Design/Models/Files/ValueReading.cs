using EdgeEstimator.Design.Models.Text;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEstimator.Design.Models.Files;

/// <summary>Reads a key as the type and shape that it must have. Each method gives null for an absent key.</summary>
internal static class ValueReading
{
    /// <summary>Rounding may push an eigenvalue of a singular correlation matrix this far below zero.</summary>
    private const double CovarianceSlack = 1e-8;

    /// <summary>Products of a few such numbers still fit a double.</summary>
    private const double LargestNumber = 1e50;

    public static InputException Missing(this ModelDocument document, string key, string example) =>
        document.Error(key, $"is missing. Add it, as in {key[(key.IndexOf('.') + 1)..]} = {example}.");

    public static string? Text(this ModelDocument document, string key) =>
        document.Take(key) switch
        {
            null => null,
            string text => text,
            _ => throw document.Error(key, "must be text in quotes."),
        };

    public static string[]? Texts(this ModelDocument document, string key) =>
        document.Take(key) switch
        {
            null => null,
            object[] items when items.All(item => item is string) => [.. items.Cast<string>()],
            _ => throw document.Error(key, "must be a list of quoted texts, as in [\"a\", \"b\"]."),
        };

    public static bool? Flag(this ModelDocument document, string key) =>
        document.Take(key) switch
        {
            null => null,
            bool flag => flag,
            _ => throw document.Error(key, "must be true or false."),
        };

    public static T? Choice<T>(this ModelDocument document, string key)
        where T : struct, Enum
    {
        if (document.Text(key) is not { } text)
        {
            return null;
        }

        string[] words = [.. Enum.GetValues<T>().Select(value => value.Word())];
        int index = Array.IndexOf(words, text);
        return index >= 0
            ? Enum.GetValues<T>()[index]
            : throw document.Error(
                key,
                $"cannot be \"{text}\". Did you mean \"{Spelling.Nearest(text, words)}\"? The choices are {string.Join(", ", words)}."
            );
    }

    /// <summary>
    /// How a choice is written in files and on the command line: ConstantVelocity is constant-velocity.
    /// </summary>
    public static string Word<T>(this T choice)
        where T : struct, Enum => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static double? Number(this ModelDocument document, string key) =>
        document.Take(key) is { } value ? document.ToNumber(key, value) : null;

    public static int? WholeNumber(this ModelDocument document, string key, int least, int most) =>
        document.Number(key) switch
        {
            null => null,
            double number when number == Math.Floor(number) && number >= least && number <= most => (int)number,
            _ => throw document.Error(key, $"must be a whole number from {least} to {most}."),
        };

    /// <summary>A noise or a time that must be above zero; 0 if its key is absent.</summary>
    public static double SizeOf(this ModelDocument document, string key, double? value) =>
        value switch
        {
            null => 0,
            >= EdgeEstimator.Adaptive.AdaptiveSettings.Smallest and <= ReadingScreen.Limit => value.Value,
            _ => throw document.Error(
                key,
                "must be above zero, from 1e-30 to 1e30. Remove the key if it does not apply."
            ),
        };

    public static double ToNumber(this ModelDocument document, string key, object value) =>
        value is double number && Math.Abs(number) <= LargestNumber
            ? number
            : throw document.Error(
                key,
                value is double
                    ? $"holds {value}. Numbers must be finite and below {LargestNumber:0e0}."
                    : "must hold plain numbers here, with no quotes or further brackets."
            );

    /// <summary>Reads a list of a given length, one number for each of something.</summary>
    public static Vector<double>? Vector(this ModelDocument document, string key, int? length, string each)
    {
        if (document.Take(key) is not { } value)
        {
            return null;
        }

        return value is object[] { Length: > 0 } items && items.Length == (length ?? items.Length)
            ? CreateVector.DenseOfEnumerable(items.Select(item => document.ToNumber(key, item)))
            : throw document.Error(
                key,
                $"must be a list of {(length is null ? "numbers" : $"{length} number{(length == 1 ? "" : "s")}")} in brackets, one for each {each}."
            );
    }

    public static Matrix<double>? Matrix(this ModelDocument document, string key, Shape shape) =>
        document.Take(key) is { } value ? ToMatrix(document, key, value, shape) : null;

    public static IReadOnlyList<Matrix<double>> Matrices(this ModelDocument document, string key, Shape shape) =>
        document.Take(key) switch
        {
            null => [],
            object[] items when items.All(item => item is object[] and [object[], ..]) =>
            [
                .. items.Select(item => ToMatrix(document, key, item, shape)),
            ],
            _ => throw document.Error(key, "must be a list of matrices, so three brackets deep, as in [[[0.1]]]."),
        };

    public static Matrix<double>? Covariance(this ModelDocument document, string key, int size, string each)
    {
        if (document.Matrix(key, new Shape(size, size, $"a row and a column for each {each}")) is not { } matrix)
        {
            return null;
        }

        foreach ((int i, int j, double value) in matrix.EnumerateIndexed())
        {
            if (i == j && value < 0)
            {
                throw document.Error(
                    key,
                    $"is not a covariance: row {i + 1}, column {i + 1} is negative. The diagonal holds variances, which are deviations squared."
                );
            }

            if (Math.Abs(value - matrix[j, i]) > CovarianceSlack * Math.Abs(value))
            {
                throw document.Error(
                    key,
                    $"is not a covariance: it must be symmetric. Make row {i + 1}, column {j + 1} equal row {j + 1}, column {i + 1}."
                );
            }
        }

        // Scaled to correlations, so that the test does not depend on the units.
        Matrix<double> symmetric = (matrix + matrix.Transpose()) / 2;
        Matrix<double> correlations = symmetric.MapIndexed(
            (i, j, value) => value == 0 ? 0 : value / Math.Sqrt(matrix[i, i]) / Math.Sqrt(matrix[j, j])
        );
        bool valid =
            correlations.ForAll(value => Math.Abs(value) < 2)
            && correlations.Evd(Symmetricity.Symmetric).EigenValues.All(value => value.Real >= -CovarianceSlack);
        return valid
            ? symmetric
            : throw document.Error(
                key,
                "is not a covariance: it is not positive semi-definite. Make the entries off the diagonal smaller, or give them more digits."
            );
    }

    private static Matrix<double> ToMatrix(ModelDocument document, string key, object value, Shape shape)
    {
        if (value is not object[] { Length: > 0 } items || !items.All(item => item is object[] { Length: > 0 }))
        {
            throw document.Error(
                key,
                $"must be a matrix, written as a list of rows such as [[1.0, 0.0], [0.0, 1.0]], with {shape.Meaning}."
            );
        }

        object[][] rows = [.. items.Cast<object[]>()];
        if (rows.Any(row => row.Length != rows[0].Length))
        {
            throw document.Error(key, $"has rows of different lengths. It needs {shape.Meaning}.");
        }

        int wantedRows = shape.Rows ?? rows.Length,
            wantedColumns = shape.Columns ?? rows[0].Length;
        return rows.Length == wantedRows && rows[0].Length == wantedColumns
            ? CreateMatrix.Dense(wantedRows, wantedColumns, (i, j) => document.ToNumber(key, rows[i][j]))
            : throw document.Error(
                key,
                $"is {rows.Length} by {rows[0].Length} and must be {wantedRows} by {wantedColumns}: {shape.Meaning}."
            );
    }
}

/// <summary>The size that a matrix must have, null where any will do, and the reason in words.</summary>
internal sealed record Shape(int? Rows, int? Columns, string Meaning);
