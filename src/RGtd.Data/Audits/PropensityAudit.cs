namespace RGtd.Data;

/// <summary>
/// Tests the behavior's probabilities against the actions that it took. Weighted by 1/μ, the rows of one action stand
/// for all rows in which it could be taken, so they can never outweigh the log, or the rows of their state.
/// </summary>
internal static class PropensityAudit
{
    // Sums of 1/μ are skewed, so this is more than a normal error would need.
    private const double StandardErrors = 4.5;

    // Probabilities may have been rounded.
    private const double Tolerance = 0.1;

    private const int MostActions = 1000;

    public static Finding? Find(Steps steps)
    {
        if (steps is not { Action: { } action, Options.EstimateBehavior: false }
            || steps[Role.BehaviorProb] is not { } chances
            || action.Groups.Count > Math.Min(MostActions, steps.Count / Audits.FewestCases))
        {
            return null;
        }

        // A step whose reward was dropped has still drawn its action.
        RowSet dropped = steps.Options.BlankReward is null ? steps.NoRows : steps.Reward.Blanks;
        RowSet rows = steps.Rewarded | dropped.Where(row => chances[row] > 0);
        Sum? worst = Worst(steps, rows, byState: false);
        worst ??= steps.IsDiscrete ? Worst(steps, rows, byState: true) : null;
        string remedy = steps.Candidates.Length > 0 ? Role.BehaviorProb.Denial() : "--behavior-policy estimate";
        return worst is null ? null : Audits.Doubt(
            code: 139,
            $"The counts of the actions refute the behavior probabilities in {chances.Quoted}: "
            + Invariant($"{TextInput.Quote(action.Text(worst.FirstRow))} was taken {worst.Times:G2} times as often as ")
            + $"they say, as at {steps.Place(worst.FirstRow)}. The two policies' columns may be swapped. If these are "
            + $"nominal, and not those of the sampler, give {remedy}.",
            otherwise: "rows have been selected by their action");
    }

    /// <summary>The action that most outweighs the log or a state, if any does beyond chance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Sum? Worst(Steps steps, RowSet rows, bool byState)
    {
        Series chances = steps[Role.BehaviorProb]!;
        Series action = steps.Action!;
        var pairs = new Tally(steps.Memory);
        List<Sum> sums = [];
        int cluster = 0;
        foreach (int row in rows)
        {
            ulong state = byState ? steps.StateKey(row) : 0;
            int pair = pairs.NumberOf(Tally.Join(state, action.Key(row)));
            if (pair == sums.Count)
            {
                sums.Add(new(row, state));
            }

            cluster += !steps.IsBandit || steps.Is(row, StepMarks.BeginsCluster) ? 1 : 0;
            sums[pair].Add(cluster, steps.WeightOf(row), chances[row], steps.CountOf(row));
        }

        var totals = sums.AggregateBy(sum => sum.State, 0.0, (total, sum) => total + sum.Own).ToDictionary();
        sums.ForEach(sum => sum.All = totals[sum.State]);
        double errors = Audits.AmongMany(StandardErrors, sums.Count);
        bool IsRefuted(Sum sum) => sum.Times > 1 + Tolerance && sum.Claimed - sum.All > errors * Math.Sqrt(sum.Squares);
        return sums.Where(IsRefuted).MaxBy(sum => sum.Times);
    }

    /// <summary>The rows of one action. A user may keep one action, so squares are of each cluster's sum.</summary>
    private sealed record Sum(int FirstRow, ulong State)
    {
        private int _cluster = -1;
        private double _ofCluster;

        /// <summary>The weight of these rows.</summary>
        public double Own { get; private set; }

        /// <summary>The weight that they stand for.</summary>
        public double Claimed { get; private set; }

        /// <summary>The weight of the rows of all actions.</summary>
        public double All { get; set; }

        public double Squares { get; private set; }

        public double Times => Claimed / All;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int cluster, double weight, double chance, double count)
        {
            double claimed = weight == 0 ? 0 : weight / chance;
            _ofCluster = cluster == _cluster ? _ofCluster : 0;
            _cluster = cluster;
            Squares += claimed * (claimed + (2 * _ofCluster)) / (count > 1 ? count : 1);
            _ofCluster += claimed;
            Claimed += claimed;
            Own += weight;
        }
    }
}
