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

    private readonly TransitionLog _log;
    private readonly double _discount;
    private readonly bool _ignoresRatios;
    private readonly int _mostGroups;
    private readonly RowAdder _adder;
    private readonly List<GroupSums> _groups;
    private readonly Stack<GroupSums> _spare = [];
    private double _groupRows = 1;
    private long _rows;
    private bool _hasEpisodes;

    private MomentGroups(TransitionLog log, double discount, int mostGroups, bool ignoresRatios, RowAdder? adder = null)
    {
        Limits.CheckClosedForm(log);
        _log = log;
        _discount = discount;
        _mostGroups = mostGroups;
        _ignoresRatios = ignoresRatios;
        _adder = adder ?? RowAdder.For(log);
        _groups = [_adder.NewGroup()];
    }

    /// <summary>The target policy's moments. With too many states for dense matrices, there is only one group.</summary>
    public static MomentGroups OfTarget(TransitionLog log, double discount) => new(log, discount, GroupsFor(log), ignoresRatios: false);

    /// <summary>The same with traces.</summary>
    public static MomentGroups OfTraces(TransitionLog log, double discount, TraceAdder adder) =>
        new(log, discount, GroupsFor(log), ignoresRatios: false, adder);

    /// <summary>The behavior policy's moments, in one group.</summary>
    public static MomentGroups OfBehavior(TransitionLog log, double discount) =>
        new(log, discount, mostGroups: 1, ignoresRatios: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogChunk chunk)
    {
        GroupSums group = _groups[^1];
        for (int row = 0; row < chunk.Count; row++)
        {
            bool isFirst = chunk.First[row];
            _hasEpisodes |= isFirst;
            bool mayEnd = isFirst || !_hasEpisodes || group.Rows * FewestGroups >= _rows;
            if (_mostGroups > 1 && group.Rows >= _groupRows && mayEnd)
            {
                group = NextGroup();
            }

            _rows++;
            group.Rows++;
            if (isFirst)
            {
                group.Episodes++;
                _log.AddFeatures(chunk, row, group.Start);
            }

            double ratio = _ignoresRatios ? 1 : chunk.Ratios[row];
            double discount = chunk.Terminated[row] ? 0 : ratio * _discount;
            _adder.Add(group, chunk, row, new(Count: 1, ratio, ratio * chunk.Rewards[row], discount));
        }
    }

    /// <summary>Ends the pass.</summary>
    public LogMoments Finish(CancellationToken cancellation)
    {
        _adder.Flush(_groups[^1]);
        if (_mostGroups == 1)
        {
            return new(_groups, _groups[0], cancellation);
        }

        GroupSums total = _adder.NewGroup();
        _groups.ForEach(total.Add);
        return new(_groups, total, cancellation);
    }

    private static int GroupsFor(TransitionLog log)
    {
        long cells = (long)log.FeatureCount * log.FeatureCount;
        int pairsOfGroups = (int)Math.Clamp(400_000 / cells, FewestGroups, 128);
        return log.FeatureCount > Limits.LogFeatures ? 1 : 2 * pairsOfGroups;
    }

    private GroupSums NextGroup()
    {
        _adder.Flush(_groups[^1]);
        if (_groups.Count == _mostGroups)
        {
            MergeNeighbours();
        }

        _groups.Add(_spare.TryPop(out GroupSums? spare) ? spare : _adder.NewGroup());
        return _groups[^1];
    }

    private void MergeNeighbours()
    {
        int half = _groups.Count / 2;
        for (int i = 0; i < half; i++)
        {
            GroupSums kept = _groups[2 * i];
            GroupSums freed = _groups[(2 * i) + 1];
            kept.Add(freed);
            freed.Clear();
            _spare.Push(freed);
            _groups[i] = kept;
        }

        _groups.RemoveRange(half, half);
        _groupRows = Math.Floor(_groups.Average(group => group.Rows));
    }
}
