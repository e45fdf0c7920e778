namespace RGtd.Analysis;

/// <summary>LSTD-Q of a log's candidates on one set of automatic features.</summary>
internal sealed class DenseValues
{
    private readonly DecisionTable _table;
    private readonly AutomaticFeatures _features;
    private readonly CancellationToken _cancellation;
    private readonly MatrixView _room;
    private readonly Solved[] _solved;

    /// <param name="table">The log.</param>
    /// <param name="features">ψ.</param>
    /// <param name="sums">Empty sums, which have the candidates in order between them.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DenseValues(
        DecisionTable table, AutomaticFeatures features, ActionSums[] sums, CancellationToken cancellation)
    {
        _table = table;
        _features = features;
        _cancellation = cancellation;
        _room = MatrixView.Zeros(ActionSums.RowsAtOnce, features.Count);
        MatrixView nextRoom = MatrixView.Zeros(ActionSums.RowsAtOnce, features.Count);
        foreach (int[] steps in table.Steps.GroupBy(step => table.Rows[step].Action).SelectMany(InChunks))
        {
            MatrixView here = features.Write(steps, _room);
            int[] nextRows = Array.ConvertAll(steps, step => Math.Max(0, table.Rows[step].Next));
            MatrixView next = features.Write(nextRows, nextRoom);
            Array.ForEach(sums, each => each.Add(steps, here, next));
        }

        _solved =
        [
            .. from each in sums
               from policy in each.Policies.Index()
               let solution = each.Solve(policy.Index, MeanStart(policy.Item), cancellation)
               select new Solved(policy.Item, each.Weights, solution.AtStart, solution.Stages),
        ];
    }

    /// <summary>Each axis's share in the squared gradients of the action values. Candidates count alike.</summary>
    public double[] Influences(int[] steps)
    {
        MatrixView features = _features.Write(steps, MatrixView.Zeros(steps.Length, _features.Count));
        Column total = Column.Build.Dense(_table.State.Axes.Length, 1e-9);
        foreach (Solved solved in _solved)
        {
            Column SquaresAt(int step, int place)
            {
                Span<double> theta = ByAction(solved.AtStart).Row(_table.Rows[step].Action);
                return _features.Gradient(step, features.Row(place), theta).AsColumn().PointwisePower(2);
            }

            Column squares = steps.Select(SquaresAt).Aggregate((sum, more) => sum + more);
            total += double.IsNormal(squares.Sum()) ? squares / squares.Sum() : 0 * total;
        }

        return [.. total / total.Sum()];
    }

    /// <summary>Works out each candidate's values and weights in every row.</summary>
    public ActionFit[] Fits()
    {
        // Each of these is a vector for each action.
        double[][] vectors = [.. _solved.SelectMany(each => each.Vectors)];
        int actions = _table.Actions.Length;
        double[] stacked = [.. vectors.SelectMany(vector => vector)];
        var factors = new MatrixView(stacked, vectors.Length * actions, _features.Count);
        double[][] found = Array.ConvertAll(vectors, _ => new double[_table.Rows.Length]);
        int each = vectors.Length / _solved.Length;
        MatrixView room = MatrixView.Zeros(ActionSums.RowsAtOnce, factors.Rows);
        foreach (int[] rows in InChunks(Enumerable.Range(0, _table.Rows.Length)))
        {
            MatrixView products = room.SomeRows(0, rows.Length);
            products.Clear();
            BlockedProduct.Add(products, _features.Write(rows, _room), factors.Transposed);
            for (int vector = 0; vector < vectors.Length; vector++)
            {
                Candidate? policy = vector % each % 3 == 0 ? _solved[vector / each].Policy : null;
                Note(rows, products.SomeColumns(vector * actions, actions), policy, found[vector]);
            }
        }

        ActionFit FitOf(Solved solved, double[][] own)
        {
            Stage StageOf(double[][] three) =>
                new(three[0], three[2], _table.Each(_table.Steps, step => solved.Weights[step] * three[1][step]));
            Stage[] stages = [.. own.Skip(1).Chunk(3).Select(StageOf)];
            return ActionFit.Of(_table, own[0], stages) with { Parameters = vectors[0].Length };
        }

        return [.. _solved.Zip(found.Chunk(each), FitOf)];
    }

    private MatrixView ByAction(double[] weights) => new(weights, _table.Actions.Length, _features.Count);

    private IEnumerable<int[]> InChunks(IEnumerable<int> rows)
    {
        foreach (int[] chunk in rows.Chunk(ActionSums.RowsAtOnce))
        {
            _cancellation.ThrowIfCancellationRequested();
            yield return chunk;
        }
    }

    private double[] MeanStart(Candidate policy)
    {
        MatrixView mean = MatrixView.Zeros(_table.Actions.Length, _features.Count);
        double[] shares = _table.StartShares;
        foreach (int[] starts in InChunks(_table.Starts))
        {
            IEnumerable<double> Weighted(int row) => policy.At(row).ToArray().Select(chance => chance * shares[row]);
            var chances = new MatrixView([.. starts.SelectMany(Weighted)], starts.Length, mean.Rows);
            BlockedProduct.Add(mean, chances.Transposed, _features.Write(starts, _room));
        }

        return mean.Values;
    }

    /// <summary>Takes each row's mean under a policy or, without one, its number for the logged action.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(int[] rows, MatrixView byAction, Candidate? policy, double[] found)
    {
        for (int place = 0; place < rows.Length; place++)
        {
            int row = rows[place];
            found[row] = policy is null
                ? byAction[place, Math.Max(0, _table.Rows[row].Action)]
                : Loops.Dot(policy.At(row), byAction.Row(place));
        }
    }

    private sealed record Solved(Candidate Policy, double[] Weights, double[] AtStart, Stage[] Stages)
    {
        /// <summary>The first, and then every third, is to be averaged over the policy's actions.</summary>
        public double[][] Vectors =>
            [AtStart, .. Stages.SelectMany(stage => (double[][])[stage.Now, stage.Weights, stage.Later])];
    }
}
