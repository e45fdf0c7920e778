namespace RGtd.Analysis;

/// <summary>
/// Fits all that the values of a log's policies rest on. A value is the mean of V at the starts, plus the TD errors δ
/// under weights ω that make the logged steps stand for the candidate's. With one step, V is the fitted reward and ω is
/// π/μ. With more, LSTD-Q gives both.
/// </summary>
internal sealed class PolicyValues
{
    /// <summary>The share of a value that may lie beyond the steps which an estimate follows.</summary>
    public const double Negligible = 1e-4;

    private readonly Lazy<ByPolicy> _rewards;
    private readonly ParallelJobs _jobs;
    private readonly Committee? _committee;

    public PolicyValues(DecisionTable table, long seed, ParallelJobs jobs)
    {
        Table = table;
        _rewards = new(FitRewards);
        _jobs = jobs;
        ByPolicy? RewardsIfNeeded() => table.IsOneStep ? _rewards.Value : null;
        Behavior = jobs.Both(() => new Behavior(table, jobs.Cancellation), RewardsIfNeeded).First;
        if (table.IsOneStep)
        {
            Fits = jobs.Map(table.Candidates, (_, place) => (ActionFit[])[AlongPaths(place)!], share: 1);
            double[] ratios = table.Each(table.Steps, step => 1 / Behavior.RewardChances[step]);
            ActionFit own = PathWeights.Fit(table, ratios, () => (_rewards.Value.Taken, _rewards.Value.Taken))!;
            OfBehavior = Estimate.Agreed(table, own).Value with { Noise = 0 };
            return;
        }

        // If the behavior went by something that the state lacks, 1/μ undoes that. The fitted μ keeps weights near 1.
        double Correction(int step) => Behavior.Fitted[step] / table.Propensities?[step] ?? 1;
        double[] weights = table.Each(table.Steps, step => table.Rows[step].Weight * Correction(step));
        Tabular = TabularValues.For(table);
        _committee = Tabular is null ? new(table, weights, seed, jobs) : null;
        ActionFit[] FitExactly(Candidate each, int _) => [Tabular!.Fit(table, each, weights, jobs.Cancellation)];
        Fits = _committee?.Fit(table, weights) ?? jobs.Map(table.Candidates, FitExactly, share: 1);
        Outskirts? FindEdge() => _committee is null ? null : new(table, _committee.Scales);
        (OfBehavior, Outskirts) = jobs.Both(FitBehavior, FindEdge);
    }

    public DecisionTable Table { get; }

    public Behavior Behavior { get; }

    /// <summary>For each candidate, its fit on each set of features.</summary>
    public ActionFit[][] Fits { get; }

    /// <summary>The value of the policy that made the log.</summary>
    public Estimate OfBehavior { get; }

    /// <summary>Null unless the log has many steps from each of a few states.</summary>
    public TabularValues? Tabular { get; }

    /// <summary>Null unless the values have automatic features.</summary>
    public Outskirts? Outskirts { get; }

    public string Method => Table.IsOneStep ? "a doubly robust estimate" : Tabular?.Method ?? Committee.Method;

    /// <summary>A candidate's fit by its episodes' products of ratios; null if those do not last.</summary>
    public ActionFit? AlongPaths(int candidate)
    {
        double[] ratios = Behavior.Ratios(Table.Candidates[candidate]);
        return PathWeights.Fit(Table, ratios, () => (_rewards.Value.Taken, _rewards.Value.Means[candidate]));
    }

    /// <summary>For each row, a candidate's chance of taking an action that no such row has.</summary>
    public double[] Unseen(int candidate) =>
        Tabular?.Unseen(Table, Table.Candidates[candidate]) ?? Behavior.Unseen[candidate];

    private ByPolicy FitRewards()
    {
        Decision[] rows = Table.Rows;
        Example ExampleOf(int step) => new(step, rows[step].Action, rows[step].Reward, rows[step].Weight);
        Example[] examples = Array.ConvertAll(Table.Steps, ExampleOf);
        var model = new CrossFittedRidge(Table, examples, sharesState: true, _jobs.Cancellation);
        double least = examples.Min(each => each.Target);
        double most = examples.Max(each => each.Target);
        double Predict(int row, int action) => Math.Clamp(model.Predict(row, action), least, most);
        ByPolicy rewards = ByPolicy.Of(Table, Predict);

        // Where a start's action is not known, the behavior is taken to do as usual.
        var usual = examples.CountBy(each => each.Action).ToArray();
        foreach (int start in Table.Starts.Where(start => rows[start].Action < 0))
        {
            rewards.Taken[start] = usual.Sum(action => action.Value * Predict(start, action.Key)) / examples.Length;
        }

        return rewards;
    }

    /// <summary>The mean return. Episodes that are cut off go on with the behavior's fitted values.</summary>
    private Estimate FitBehavior()
    {
        Decision[] rows = Table.Rows;
        double[] shares = Table.StartShares;
        var weights = new double[rows.Length];
        var returns = new double[rows.Length];
        List<(int Start, int Row, double Discount)> rests = [];
        foreach (int start in Table.Starts)
        {
            (int row, double discount) = (start, 1);
            for (int step = 0; row == start + step && rows[row].IsStep; step++)
            {
                weights[row] = shares[start] * discount;
                returns[start] += discount * rows[row].Reward;
                (row, discount) = (step + 1 == Table.Horizon ? -1 : rows[row].Next, discount * Table.Discount);
            }

            rests.AddRange(row < 0 ? [] : [(start, row, discount)]);
        }

        double laterShare = rests.Sum(rest => shares[rest.Start] * rest.Discount);
        Estimate? fitted = null;
        if (laterShare > Negligible)
        {
            // The behavior is the only policy of the same log with only one action.
            var only = new Candidate("", new([1], 1, 1), new int[rows.Length]);
            Decision[] alike = Array.ConvertAll(rows, row => row with { Action = 0 });
            DecisionTable merged = Table with { Rows = alike, Actions = [""], Candidates = [only] };
            double[] counts = Table.Each(Table.Steps, step => rows[step].Weight);
            ActionFit fit = Tabular?.Fit(merged, only, counts, _jobs.Cancellation)
                ?? _committee!.FitOnce(merged, counts);
            fitted = Estimate.Agreed(merged, fit).Value;
            rests.ForEach(rest => returns[rest.Start] += rest.Discount * fit.StateValues[rest.Row]);
        }

        // With a horizon, the fitted values are those of a start, and cannot complete an episode.
        if (fitted is not null && Table.Horizon is not null)
        {
            return fitted;
        }

        double mean = Loops.Dot(shares, returns);
        double[] effects = Table.ByCluster(shares, Array.ConvertAll(returns, each => each - mean));
        Loops.AddTo(effects, laterShare, fitted?.Effects ?? new double[effects.Length]);
        double episodes = Estimate.EffectiveCount(Table.ByCluster(shares, [.. shares.Select(_ => 1.0)]));
        return new(mean, effects, weights, episodes);
    }
}
