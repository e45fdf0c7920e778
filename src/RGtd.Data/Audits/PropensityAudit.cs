namespace RGtd.Data;

/// <summary>
/// Tests the behavior's probabilities against the actions that it took. Weighted by 1/μ, the rows of one action stand for
/// all rows in which it could be taken, so they can never outweigh the log, or the rows of their state.
/// </summary>
internal static class PropensityAudit
{
    private const double StandardErrors = 4.5;

    // Probabilities may have been rounded.
    private const double Tolerance = 0.1;

    private const int MostActions = 1000;

    public static Finding? Find(Steps steps)
    {
        if (steps is not { Action: { } action, Options.EstimateBehavior: false } || steps[Role.BehaviorProb] is not { } chances)
        {
            return null;
        }

        bool isDiscrete = action.Groups.Count <= Math.Min(MostActions, steps.Count / Audits.FewestCases);
        if (!isDiscrete || (Worst(steps, _ => 0) ?? (steps.IsDiscrete ? Worst(steps, steps.StateKey) : null)) is not (var row, var times))
        {
            return null;
        }

        return Audits.Doubt(
            code: 139,
            Invariant($"The counts of the actions refute the behavior probabilities in {chances.Quoted}: {TextInput.Quote(action.Text(row))} ")
            + Invariant($"was taken {times:G2} times as often as they say, as at {steps.Place(row)}. If they are nominal, and not those ")
            + $"of the sampler, give {(steps.Candidates.Length > 0 ? Role.BehaviorProb.Denial() : "--behavior-policy estimate")}.",
            otherwise: "rows have been selected by their action");
    }

    /// <summary>A row of the action that most outweighs its group of rows, if any does beyond chance, and by what factor.</summary>
    private static (int Row, double Times)? Worst(Steps steps, Func<int, ulong> groupOf)
    {
        Series chances = steps[Role.BehaviorProb]!;
        Dictionary<ulong, double> totals = [];
        Dictionary<ulong, Sum> sums = [];
        int cluster = 0;
        foreach (int row in steps.Rows.Where(row => steps.HasReward(row) || (steps.Options.BlankReward is not null && chances[row] > 0)))
        {
            ulong key = Tally.Join(groupOf(row) + 1, steps.Action!.Key(row));
            cluster += steps.IsBandit && !steps.Is(row, StepMarks.BeginsCluster) ? 0 : 1;
            totals[groupOf(row)] = totals.GetValueOrDefault(groupOf(row)) + steps.WeightOf(row);
            Sum sum = sums.GetValueOrDefault(key) ?? (sums[key] = new(row));
            sum.Add(cluster, steps.WeightOf(row) / chances[row], steps[Role.Count]?[row] ?? 1);
        }

        double bar = Math.Sqrt((StandardErrors * StandardErrors) + (2 * Math.Log(sums.Count)));
        double TimesOf(Sum sum) => sum.Total / totals[groupOf(sum.FirstRow)];
        bool IsRefuted(Sum sum) => TimesOf(sum) > 1 + Tolerance && sum.Total - totals[groupOf(sum.FirstRow)] > bar * Math.Sqrt(sum.Squares);
        return sums.Values.Where(IsRefuted).MaxBy(TimesOf) is { } worst ? (worst.FirstRow, TimesOf(worst)) : null;
    }

    /// <summary>The weights of one action's rows. A user may keep one action, so squares are of each cluster's sum.</summary>
    private sealed class Sum(int firstRow)
    {
        private int _cluster = -1;
        private double _ofCluster;

        public int FirstRow => firstRow;

        public double Total { get; private set; }

        public double Squares { get; private set; }

        public void Add(int cluster, double weight, double count)
        {
            _ofCluster = cluster == _cluster ? _ofCluster : 0;
            _cluster = cluster;
            Squares += weight * (weight + (2 * _ofCluster)) / Math.Max(1, count);
            _ofCluster += weight;
            Total += weight;
        }
    }
}
