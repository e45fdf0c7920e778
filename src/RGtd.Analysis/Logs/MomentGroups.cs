using System.Numerics.Tensors;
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
    private readonly int _mostGroups;
    private readonly List<MomentSums> _groups;
    private readonly Stack<MomentSums> _spare = [];
    private readonly OuterProducts _products;

    // With a feature table, the rows of one state share their φ and need only one outer product in each group.
    private readonly StateSums?[] _byState;
    private readonly List<int> _touched = [];
    private double _groupRows = 1;
    private long _rows;
    private bool _hasEpisodes;

    public MomentGroups(TransitionLog log, double discount)
    {
        int q = log.FeatureCount;
        if (q > Limits.LogFeatures)
        {
            throw new ArgumentException(Invariant($"The closed form of a log takes at most {Limits.LogFeatures:N0} features, and this one has {q:N0}. Learn from it with a c and a step size of your own."));
        }

        (_log, _discount) = (log, discount);
        _mostGroups = 2 * Math.Clamp(400_000 / (q * q), FewestGroups, 128);
        _groups = [new(q)];
        _products = new(q);
        _byState = new StateSums[log.Table?.Length ?? 0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogChunk chunk)
    {
        int q = _log.FeatureCount;
        bool oneHot = _log.IsOneHot;
        MomentSums sums = _groups[^1];
        for (int row = 0; row < chunk.Count; row++)
        {
            _hasEpisodes |= chunk.First[row];
            if (sums.Rows >= _groupRows && (chunk.First[row] || !_hasEpisodes || sums.Rows * FewestGroups >= _rows))
            {
                sums = NextGroup();
            }

            double ratio = chunk.Ratios[row], reward = ratio * chunk.Rewards[row], discount = chunk.Terminated[row] ? 0 : ratio * _discount;
            _rows++;
            sums.Rows++;
            sums.Episodes += chunk.First[row] ? 1 : 0;
            if (oneHot)
            {
                int state = chunk.States[row];
                sums.Gram[state * (q + 1)]++;
                sums.WeightedGram[state * (q + 1)] += ratio;
                sums.Cross[(chunk.NextStates[row] * q) + state] += discount;
                sums.Reward[state] += reward;
                sums.Start[state] += chunk.First[row] ? 1 : 0;
                continue;
            }

            if (chunk.First[row])
            {
                TensorPrimitives.Add(sums.Start, _log.Features(chunk, row), sums.Start);
            }

            if (_byState.Length == 0)
            {
                _products.Add(sums, _log.Features(chunk, row), 1, ratio, reward, _log.NextFeatures(chunk, row), discount);
                continue;
            }

            StateSums own = _byState[chunk.States[row]] ??= new(q);
            if (own.Count++ == 0)
            {
                _touched.Add(chunk.States[row]);
            }

            own.Ratio += ratio;
            own.Reward += reward;
            TensorPrimitives.MultiplyAdd(_log.NextFeatures(chunk, row), discount, own.Next, own.Next);
        }
    }

    /// <summary>Ends the pass.</summary>
    public (IReadOnlyList<MomentSums> Groups, Moments Means) Finish()
    {
        Flush();
        var total = new MomentSums(_log.FeatureCount);
        _groups.ForEach(group => total.Add(group));
        return (_groups, total.Means);
    }

    private void Flush()
    {
        foreach (int state in _touched)
        {
            StateSums own = _byState[state]!;
            _products.Add(_groups[^1], _log.Table![state], own.Count, own.Ratio, own.Reward, own.Next, 1);
            own.Count = own.Ratio = own.Reward = 0;
            Array.Clear(own.Next);
        }

        _touched.Clear();
        _products.Flush(_groups[^1]);
    }

    private MomentSums NextGroup()
    {
        Flush();
        if (_groups.Count == _mostGroups)
        {
            for (int i = 0; i < _mostGroups / 2; i++)
            {
                (MomentSums kept, MomentSums freed) = (_groups[2 * i], _groups[(2 * i) + 1]);
                kept.Add(freed);
                freed.Clear();
                _spare.Push(freed);
                _groups[i] = kept;
            }

            _groups.RemoveRange(_mostGroups / 2, _mostGroups / 2);
            _groupRows = Math.Floor(_groups.Average(group => group.Rows));
        }

        _groups.Add(_spare.TryPop(out MomentSums? spare) ? spare : new(_log.FeatureCount));
        return _groups[^1];
    }

    private sealed class StateSums(int featureCount)
    {
        public double Count { get; set; }

        public double Ratio { get; set; }

        public double Reward { get; set; }

        public double[] Next { get; } = new double[featureCount];
    }
}
