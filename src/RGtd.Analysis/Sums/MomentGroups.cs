using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>
/// Reduces a log to its moments in one pass, kept apart for groups of consecutive episodes, whose differences show the
/// sampling error. When the groups run out, neighbours merge, so memory does not grow with the log.
/// </summary>
internal sealed class MomentGroups
{
    // A group ends with an episode, unless that would give it more than one part in this many of all rows so far.
    private const int FewestGroups = 16;

    private readonly FeatureMap _features;
    private readonly Policy _policy;
    private readonly FormKind _kind;
    private readonly double _discount;
    private readonly int _mostGroups;
    private readonly RowAdder _adder;
    private readonly List<GroupSums> _groups;
    private double _groupRows = 1;
    private double _rows;
    private bool _hasEpisodes;

    public MomentGroups(FeatureMap features, Policy policy, FormKind kind, double discount, bool inOneGroup = false)
    {
        Limits.CheckClosedForm(features, kind.HasTraces);
        _features = features;
        _policy = policy;
        _kind = kind;
        _discount = discount;
        _mostGroups = inOneGroup ? 1 : GroupsFor(features.Count);
        _adder = kind.HasTraces ? new TraceAdder(features, policy, kind, discount) : features.NewAdder();
        _groups = [_adder.NewGroup()];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepBatch batch)
    {
        double[] ratios = batch.RatiosOf(_policy);
        GroupSums group = _groups[^1];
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
                _features.Here(batch, row).AddTo(group.Start, batch.StartWeights[row]);
            }

            if (batch.Weights[row] > 0)
            {
                _adder.Add(group, batch, row, RowWeights.Of(batch, row, ratios[row], _discount));
            }
        }
    }

    /// <summary>Ends the pass.</summary>
    public LogMoments Finish()
    {
        _adder.Flush(_groups[^1]);
        GroupSums total = _groups[0];
        if (_mostGroups > 1)
        {
            total = _adder.NewGroup();
            _groups.ForEach(total.Add);
        }

        return new(_kind, _groups, total, _features.IsOneHot);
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
        _adder.Flush(_groups[^1]);
        if (_groups.Count == _mostGroups)
        {
            for (int kept = 0; kept < _mostGroups / 2; kept++)
            {
                _groups[kept].Add(_groups[kept + 1]);
                _groups.RemoveAt(kept + 1);
            }

            _groupRows = Math.Floor(_groups.Average(group => group.Rows));
        }

        _groups.Add(_adder.NewGroup());
        return _groups[^1];
    }
}
