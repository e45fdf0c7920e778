namespace RGtd.Analysis;

/// <summary>
/// Reduces a log to its moments in one pass, kept apart for groups of consecutive episodes, whose differences show the
/// sampling error. When the groups run out, neighbours merge, so memory does not grow with the log.
/// </summary>
internal sealed class MomentGroups(
    FeatureMap features, Policy policy, FormKind kind, double discount, bool inOneGroup = false)
{
    // A group ends with an episode, unless that would give it more than one part in this many of all rows so far.
    private const int FewestGroups = 16;

    private readonly int _mostGroups = inOneGroup ? 1 : GroupsFor(features.Count);
    private readonly RowAdder _adder = RowAdder.For(features, policy, kind, discount);
    private double _groupRows = 1;
    private double _rows;
    private bool _hasEpisodes;

    private List<GroupSums> Groups => field ??= [_adder.NewGroup()];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepBatch batch)
    {
        double[] ratios = batch.RatiosOf(policy);
        GroupSums group = Groups[^1];
        for (int row = 0; row < batch.Count; row++)
        {
            _hasEpisodes |= batch.BeginsCluster[row];
            bool mayEnd = batch.BeginsCluster[row] || !_hasEpisodes || group.Rows * FewestGroups >= _rows;
            if (_mostGroups > 1 && group.Rows >= _groupRows && mayEnd)
            {
                group = NextGroup();
            }

            _rows += batch.Weights[row];
            group.Rows += batch.Weights[row];
            if (batch.StartWeights[row] > 0)
            {
                group.Episodes += batch.StartWeights[row];
                features.Here(batch, row).AddTo(group.Start, batch.StartWeights[row]);
            }

            if (batch.Weights[row] > 0)
            {
                _adder.Add(group, batch, row, RowWeights.Of(batch, row, ratios[row], discount));
            }
        }
    }

    /// <summary>Ends the pass.</summary>
    public LogMoments Finish()
    {
        _adder.Flush(Groups[^1]);
        GroupSums total = Groups[0];
        if (_mostGroups > 1)
        {
            total = _adder.NewGroup();
            Groups.ForEach(total.Add);
        }

        return new(kind, Groups, total, features.IsOneHot);
    }

    /// <summary>With too many states for dense matrices, there is only one group.</summary>
    private static int GroupsFor(int featureCount)
    {
        long cells = (long)featureCount * featureCount;
        int pairsOfGroups = (int)Math.Clamp(400_000 / cells, FewestGroups, 128);
        return featureCount > Limits.LogFeatures ? 1 : 2 * pairsOfGroups;
    }

    private GroupSums NextGroup()
    {
        _adder.Flush(Groups[^1]);
        if (Groups.Count == _mostGroups)
        {
            for (int kept = 0; kept < _mostGroups / 2; kept++)
            {
                Groups[kept].Add(Groups[kept + 1]);
                Groups.RemoveAt(kept + 1);
            }

            _groupRows = Math.Floor(Groups.Average(group => group.Rows));
        }

        Groups.Add(_adder.NewGroup());
        return Groups[^1];
    }
}
