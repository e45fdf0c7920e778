namespace RGtd.Analysis;

/// <summary>
/// The states at the edge of a log, which are far from those of other episodes. A candidate may take only logged
/// actions, and still drift to states that the log lacks. A fit sees logged steps alone, so its visits pile up there.
/// </summary>
internal sealed class Outskirts
{
    /// <summary>The share of the log's states that are at its edge.</summary>
    public const double Share = 0.01;

    private const int MostRows = 20_000;
    private const int Landmarks = 1000;

    private readonly DecisionTable _table;
    private readonly double[] _scales;

    // Some rows, the farthest first.
    private readonly int[] _rows;

    /// <param name="table">The log.</param>
    /// <param name="scales">One for each axis.</param>
    public Outskirts(DecisionTable table, double[] scales)
    {
        var random = new SplitMix(0);
        _table = table;
        _scales = scales;
        int[] landmarks = random.GetItems(table.Steps, Landmarks);
        double[][] points = Array.ConvertAll(landmarks, PointOf);
        _rows = Array.FindAll(table.Steps, _ => random.Next(table.Steps.Length) < MostRows);
        Array.Sort(Array.ConvertAll(_rows, row => -Distance(row, landmarks, points)), _rows);
    }

    /// <summary>The share of a candidate's steps that are at the edge, and the place that has most of them.</summary>
    public (double Share, string Place) Of(double[] visits)
    {
        const int MostNamed = 3;
        int[] edge = _rows[..(int)Math.Ceiling(Share * _rows.Length)];
        int busiest = edge.MaxBy(row => visits[row]);
        IEnumerable<string> place = _table.State.Axes.Zip(_scales)
            .Where(each => each.First.Label is null)
            .OrderByDescending(each => each.Second)
            .Select(each => Invariant($"{each.First.Column.Name} is about {each.First.ValueAt(busiest):G3}"));
        double share = edge.Sum(row => visits[row]) / _rows.Sum(row => visits[row]);
        return (share, string.Join(" and ", place.Take(MostNamed)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Distance(int row, int[] landmarks, double[][] points)
    {
        double[] point = PointOf(row);
        double least = double.PositiveInfinity;
        for (int place = 0; place < points.Length; place++)
        {
            double distance = Loops.SquaredDistance(point, points[place]);
            bool isNearer = distance < least && _table.Rows[landmarks[place]].Cluster != _table.Rows[row].Cluster;
            least = isNearer ? distance : least;
        }

        return least;
    }

    private double[] PointOf(int row) => _table.State.PointOf(row, _scales);
}
