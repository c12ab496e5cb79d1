using ScottPlot;

namespace EdgeEstimator.Cli.Plotting;

/// <summary>
/// Gathers points in bounded memory. When there are too many, neighbours are merged and only the first, lowest and
/// highest of each group are kept, which at the width of a picture looks the same.
/// </summary>
internal sealed class Trace
{
    private const int MostGroups = 4096;

    private readonly List<Group> _groups = [];
    private long _groupSize = 1;
    private long _inLastGroup;

    /// <summary>How many points were added.</summary>
    public long Count { get; private set; }

    /// <summary>The points that are kept, from left to right.</summary>
    public Coordinates[] Points =>
        [
            .. _groups.SelectMany(group =>
                new[] { group.First, group.Low, group.High }.Distinct().OrderBy(point => point.X)
            ),
        ];

    /// <summary>Adds a point, unless its value is not finite.</summary>
    public void Add(double x, double y)
    {
        if (!double.IsFinite(y))
        {
            return;
        }

        var point = new Coordinates(x, y);
        var alone = new Group(point, point, point);
        Count++;
        if (_inLastGroup % _groupSize != 0)
        {
            _groups[^1] = _groups[^1].Merge(alone);
            _inLastGroup++;
            return;
        }

        if (_groups.Count == MostGroups)
        {
            for (int i = 0; i < MostGroups / 2; i++)
            {
                _groups[i] = _groups[2 * i].Merge(_groups[(2 * i) + 1]);
            }

            _groups.RemoveRange(MostGroups / 2, MostGroups / 2);
            _groupSize *= 2;
        }

        _groups.Add(alone);
        _inLastGroup = 1;
    }

    private readonly record struct Group(Coordinates First, Coordinates Low, Coordinates High)
    {
        public Group Merge(Group next) =>
            new(First, next.Low.Y < Low.Y ? next.Low : Low, next.High.Y > High.Y ? next.High : High);
    }
}
