namespace RGtd.Analysis;

/// <summary>What was seen for one action in one row.</summary>
internal readonly record struct Example(int Row, int Action, double Target, double Weight);

/// <summary>
/// Predicts a number for any row and action by ridge regression, without the row's own fold. Folds keep clusters whole.
/// Validation gives each group of features its penalty. One thread may use it.
/// </summary>
internal sealed class CrossFittedRidge
{
    // A fit takes a sample of the examples if they would bring more products of two features than this.
    private const double MostProducts = 5e7;
    private const int FewestExamplesPerFeature = 40;
    private const int FewestClusters = 5 * FoldSums.Folds;

    // In rows. The first leaves a group out.
    private static readonly double[] Penalties = [1e12, 1000, 100, 10, 1];

    private readonly DecisionTable _table;
    private readonly ActionDesign _design;
    private readonly double _mean;
    private readonly double[][] _weights;

    public CrossFittedRidge(DecisionTable table, Example[] examples, bool sharesState, CancellationToken cancellation)
    {
        _table = table;
        _design = new(table, sharesState);
        double total = examples.Sum(each => each.Weight);
        _mean = examples.Sum(each => each.Weight / total * each.Target);
        Example[] centered = [.. Sampled(examples).Select(each => each with { Target = each.Target - _mean })];
        FoldSums[] sums = FoldSums.Of(_design, centered, Array.ConvertAll(centered, each => FoldOf(each.Row)));
        double tolerance = 1e-7 * centered.Sum(each => each.Weight * each.Target * each.Target);
        _weights = Validated(sums, tolerance, cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Predict(int row, int action)
    {
        double[] weights = _weights[FoldOf(row)];
        double sum = _mean;
        foreach (Term term in _design.Of(row, action))
        {
            sum += weights[term.Place] * term.Value;
        }

        return sum;
    }

    [MethodImpl(Hot.PerRow)]
    private int FoldOf(int row)
    {
        int unit = _table.Clusters < FewestClusters ? row : _table.Rows[row].Cluster;
        return (int)(SplitMix.Hash((ulong)unit) % FoldSums.Folds);
    }

    private IEnumerable<Example> Sampled(Example[] examples)
    {
        double terms = examples.Take(100).Average(each => _design.Of(each.Row, each.Action).Length);
        double wanted = Math.Max(MostProducts / (terms * terms), FewestExamplesPerFeature * _design.Groups.Length);
        var random = new SplitMix(0);
        return examples.Where(_ => random.NextDouble() * examples.Length < wanted);
    }

    /// <summary>Takes in one group after another, each with the penalty that predicts held-out folds best.</summary>
    private double[][] Validated(FoldSums[] sums, double tolerance, CancellationToken cancellation)
    {
        int[] groups = _design.Groups;
        double[] chosen = Array.ConvertAll(groups, group => group == 0 ? 1e-6 : Penalties[0]);
        double[][] best = Array.ConvertAll(sums[..^1], _ => new double[groups.Length]);
        double leastLoss = double.PositiveInfinity;
        foreach (int group in groups.Distinct())
        {
            double[][] weights = best;
            foreach (double penalty in group == 0 ? chosen[..1] : Penalties[1..])
            {
                cancellation.ThrowIfCancellationRequested();
                double[] trial = [.. chosen.Select((old, feature) => groups[feature] == group ? penalty : old)];
                weights = [.. weights.Select((guess, fold) => sums[fold].Solve(trial, guess, tolerance))];
                double loss = weights.Select((own, fold) => sums[^1].Loss(own) - sums[fold].Loss(own)).Sum();
                if (loss < leastLoss)
                {
                    (leastLoss, chosen, best) = (loss, trial, weights);
                }
            }
        }

        return best;
    }
}
