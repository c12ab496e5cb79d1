namespace EdgeEstimator.Design.Models.Text;

/// <summary>Suggests what a misspelt word was meant to be.</summary>
internal static class Spelling
{
    public static string Nearest(string word, IEnumerable<string> choices) =>
        choices.MinBy(choice => EditDistance(word.ToUpperInvariant(), choice.ToUpperInvariant()))!;

    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char c in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                (row[j], diagonal) = (
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (c == to[j - 1] ? 0 : 1)),
                    row[j]
                );
            }
        }

        return row[^1];
    }
}
