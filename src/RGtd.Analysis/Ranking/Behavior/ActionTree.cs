namespace RGtd.Analysis;

/// <summary>A condition on one axis of the state.</summary>
internal sealed record Condition(StateAxis Axis, double Threshold, bool IsOver)
{
    [MethodImpl(Hot.PerRow)]
    public bool IsMetBy(int row) => (Axis.ValueAt(row) > Threshold) == IsOver;

    public override string ToString() => Axis.InWords(Threshold, IsOver);
}

/// <summary>
/// A decision tree that tells the behavior's actions apart. It finds rules and interlocks, which a regression would
/// blur. A split must lower the entropy by more than the Bayesian information criterion asks.
/// </summary>
internal sealed class ActionTree
{
    private const int MostDepth = 5;
    private const int FewestRows = 50;
    private const int SampleSize = 30_000;

    private readonly DecisionTable _table;
    private readonly List<Condition[]> _leaves = [];

    // n log n, by n.
    private readonly double[] _entropies;

    /// <param name="table">The log.</param>
    /// <param name="decisions">The rows that have an action.</param>
    public ActionTree(DecisionTable table, int[] decisions)
    {
        var random = new SplitMix(0);
        int[] sample = Array.FindAll(decisions, _ => random.Next(decisions.Length) < SampleSize);
        _table = table;
        _entropies = [0, .. Enumerable.Range(1, sample.Length).Select(count => count * Math.Log(count))];
        LeafOf = new double[table.Rows.Length];
        Grow([], sample, [.. Enumerable.Range(0, table.Rows.Length)]);
    }

    /// <summary>The conditions that lead to each leaf.</summary>
    public IReadOnlyList<Condition[]> Leaves => _leaves;

    /// <summary>The number of each row's leaf.</summary>
    public double[] LeafOf { get; }

    /// <summary>The number with the fewest digits from the lower of two up to just below the higher.</summary>
    private static double RoundBetween(double low, double high)
    {
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        for (int power = (int)Math.Log10(size) + 1, digits = 0; digits < 15; power--, digits++)
        {
            double unit = Math.Pow(10, Math.Abs(power));
            double round = power < 0 ? Math.Ceiling(low * unit) / unit : Math.Ceiling(low / unit) * unit;
            if (round >= low && round < high)
            {
                return round + 0.0;
            }
        }

        return low;
    }

    private void Grow(Condition[] path, int[] sample, int[] rows)
    {
        // Each part gets a share for every action, and the axis and the threshold are chosen too.
        StateAxis[] axes = path.Length < MostDepth ? _table.State.Axes : [];
        int actions = sample.DistinctBy(row => _table.Rows[row].Action).Count();
        double price = ((actions + 1) / 2.0 * Math.Log(sample.Length)) + Math.Log(1 + axes.Length);
        var splits = axes.Select(axis => BestSplit(axis, sample)).Where(each => each.Gain > price);
        if (splits.OrderByDescending(each => each.Gain).FirstOrDefault().Split is not { } split)
        {
            Array.ForEach(rows, row => LeafOf[row] = _leaves.Count);
            _leaves.Add(path);
            return;
        }

        foreach (Condition side in (Condition[])[split, split with { IsOver = false }])
        {
            Grow([.. path, side], Array.FindAll(sample, side.IsMetBy), Array.FindAll(rows, side.IsMetBy));
        }
    }

    /// <summary>Moves the rows from the upper part to the lower one, in the order of an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Gain, Condition Split) BestSplit(StateAxis axis, int[] rows)
    {
        double[] values = Array.ConvertAll(rows, axis.ValueAt);
        int[] actions = Array.ConvertAll(rows, row => _table.Rows[row].Action);
        Array.Sort(values, actions);
        var lower = new int[_table.Actions.Length];
        var upper = new int[_table.Actions.Length];
        Array.ForEach(actions, action => upper[action]++);

        double change = 0;
        (double Gain, int Count) best = (0, 0);
        for (int count = 1; count <= rows.Length - FewestRows; count++)
        {
            int action = actions[count - 1];
            change -= _entropies[lower[action]++] + _entropies[upper[action]--];
            change += _entropies[lower[action]] + _entropies[upper[action]];
            double gain = change + _entropies[rows.Length] - _entropies[count] - _entropies[rows.Length - count];
            if (gain > best.Gain && count >= FewestRows && values[count - 1] < values[count])
            {
                best = (gain, count);
            }
        }

        double threshold = best.Count == 0 ? 0 : RoundBetween(values[best.Count - 1], values[best.Count]);
        return (best.Gain, new(axis, threshold, IsOver: true));
    }
}
