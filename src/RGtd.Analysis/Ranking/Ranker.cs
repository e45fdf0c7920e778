namespace RGtd.Analysis;

/// <summary>
/// Ranks candidate policies by their action values. It needs no features and no behavior probabilities.
/// </summary>
public static class Ranker
{
    // Each step of a horizon takes a product with a dense matrix.
    private const int LongestHorizon = 2000;

    /// <summary>
    /// Estimates each candidate's value, and recommends one if it is surely better than the behavior.
    /// </summary>
    /// <param name="log">The log and the candidates.</param>
    /// <param name="discount">The discount γ.</param>
    /// <param name="options">The horizon, the seed and the threads.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the state has too many columns.</exception>
    public static PolicyRanking Rank(
        CandidateLog log,
        double discount,
        RankOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(log);
        options ??= new();
        int? horizon = options.Horizon ?? log.Table.Horizon;
        DecisionTable table = log.Table with { Discount = Guard.Discount(discount), Horizon = horizon };
        Guard.InRange(table.Horizon ?? 1, 1, LongestHorizon, "The horizon of a ranking");
        if (table is { Discount: 1, Horizon: null } && table.Steps.All(step => table.Rows[step].Next >= 0))
        {
            throw new ArgumentException("With γ = 1, episodes must end, but no step of this log is terminated. Give "
                + "--horizon N for the sum over N steps, or a smaller --gamma, or --episode-end terminated if nothing "
                + "follows an episode's last row.");
        }

        int threads = options.Threads ?? Environment.ProcessorCount;
        Guard.InRange(threads, 1, int.MaxValue, "The number of threads");
        var jobs = new ParallelJobs(threads, progress, cancellation);

        var values = new PolicyValues(table, options.Seed, jobs);
        var judge = new Judge(values);
        RankedCandidate[] appraised = jobs.Map(table.Candidates, judge.Appraise, share: 0);
        return new(table, new(appraised, values.OfBehavior, table.LowerIsBetter), judge.Behavior, [.. log.Findings])
        {
            Influences = InfluencesOf(table, [.. values.Fits.Select(fits => fits[0].StateValues)]),
            Method = values.Method,
        };
    }

    /// <summary>Each column's share in what single columns explain of the values. Candidates count alike.</summary>
    private static ImmutableArray<KeyValuePair<string, double>> InfluencesOf(DecisionTable table, double[][] values)
    {
        const int MostRows = 10_000;
        int[] rows = table.Steps.Length <= MostRows ? table.Steps : new SplitMix(0).GetItems(table.Steps, MostRows);
        double Explained(StateColumn column, double[] own)
        {
            // A number goes by steps of half a standard deviation. Each group explains one row's worth by chance.
            double GroupOf(int row) => column.Scores is [] ? column.Values[row] : Math.Floor(2 * column.Scores[row]);
            double mean = rows.Average(row => own[row]);
            double variance = rows.Average(row => (own[row] - mean) * (own[row] - mean));
            var groups = rows.GroupBy(GroupOf, row => own[row] - mean).ToList();
            double between = groups.Sum(group => Math.Pow(group.Sum(), 2) / group.Count());
            double share = (between / variance) - groups.Count + 1;
            return share > 0 ? share : 0;
        }

        KeyValuePair<string, double>[] parts = [.. table.State.Columns.AggregateBy(
            column => column.Name, 0.0, (sum, column) => sum + values.Sum(own => Explained(column, own)))];
        double total = Math.Max(1e-300, parts.Sum(part => part.Value));
        var shares = parts.Select(part => KeyValuePair.Create(part.Key, part.Value / total));
        return [.. shares.OrderByDescending(part => part.Value)];
    }
}
