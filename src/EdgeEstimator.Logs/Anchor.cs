using EdgeEstimator.Logs.Text;

namespace EdgeEstimator.Logs;

/// <summary>A beacon at a known place, to which a tag measures its range.</summary>
/// <param name="Name">What a log calls its column or its series.</param>
/// <param name="X">Its first coordinate.</param>
/// <param name="Y">Its second.</param>
/// <param name="Z">Its height; null if the anchors and the tag are level.</param>
public sealed record Anchor(string Name, double X, double Y, double? Z = null)
{
    private const string Form =
        "Give each anchor a line with its name, x and y, and z for all or for none, as in A1,0,2.5.";

    /// <summary>In a model: its range is the distance times this, plus <see cref="Offset"/>.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>In a model: by how much its range reads too long.</summary>
    public double Offset { get; init; }

    /// <summary>Reads a table of names and places. A header, if there is one, may put x, y and z in any order.</summary>
    /// <exception cref="InputException">The file cannot be read, or holds something else.</exception>
    public static IReadOnlyList<Anchor> Load(string path)
    {
        string[] lines = File.Exists(path)
            ? File.ReadAllLines(path)
            : throw new InputException($"Cannot read the anchors {path}: there is no such file.");
        int[] order = [1, 2, 3];
        List<Anchor> anchors = [];
        foreach ((int at, string line) in lines.Index().Where(line => line.Item.Trim() is not ("" or ['#', ..])))
        {
            char separator = ";\t,".FirstOrDefault(line.Contains, ' ');
            string[] cells =
            [
                .. line.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .Select(cell => cell.Trim('"')),
            ];
            double[] numbers =
            [
                .. cells.Select(cell => Numbers.TryParse(cell, null, out double value, out _) ? value : double.NaN),
            ];
            if (anchors is [] && cells.Length is 3 or 4 && numbers.All(double.IsNaN))
            {
                int[] named =
                [
                    .. "xyz".Select(axis =>
                        Array.FindLastIndex(cells, cell => Columns.PlaceColumns.AxisOf(cell) == $"{axis}")
                    ),
                ];
                order =
                    cells.Any(cell => Columns.PlaceColumns.AxisOf(cell) == "latitude")
                        ? throw new InputException(
                            $"{path} gives latitudes. Anchors need lengths, such as metres from one of them."
                        )
                    : named[..(cells.Length - 1)].Min() > 0 ? named
                    : order;
                continue;
            }

            anchors.Add(
                cells.Length is 3 or 4
                && !numbers[1..].Any(double.IsNaN)
                && order[..(cells.Length - 1)].All(place => place > 0 && place < cells.Length)
                && (anchors is [] || (anchors[0].Z is null) == (cells.Length == 3))
                    ? new Anchor(
                        cells[0],
                        numbers[order[0]],
                        numbers[order[1]],
                        cells.Length == 4 ? numbers[order[2]] : null
                    )
                    : throw new InputException(
                        $"{path}, line {at + 1}: \"{LogTally.Shorten(line)}\" is no anchor. {Form}"
                    )
            );
        }

        return anchors is [] ? throw new InputException($"{path} lists no anchors. {Form}") : anchors;
    }
}
