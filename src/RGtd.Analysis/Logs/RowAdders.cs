using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>What multiplies the features of a row, or of several rows that share them, in the sums.</summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Ratio">ρ.</param>
/// <param name="Reward">ρr.</param>
/// <param name="Discount">g.</param>
internal record struct RowWeights(double Count, double Ratio, double Reward, double Discount);

/// <summary>Adds rows to the sums of a group, in the way that suits the log's features.</summary>
internal abstract class RowAdder
{
    public static RowAdder For(TransitionLog log) =>
        log.IsOneHot ? new OneHotAdder(log) : log.Table is null ? new FeatureAdder(log) : new TableAdder(log);

    public abstract GroupSums NewGroup();

    public abstract void Add(GroupSums group, LogChunk chunk, int row, in RowWeights terms);

    /// <summary>Must come before the group is read, or rows go to another.</summary>
    public virtual void Flush(GroupSums group)
    {
    }
}

internal sealed class OneHotAdder(TransitionLog log) : RowAdder
{
    public override GroupSums NewGroup() => new TabularSums(log.FeatureCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(GroupSums group, LogChunk chunk, int row, in RowWeights terms) =>
        ((TabularSums)group).Add(chunk.States[row], chunk.NextStates[row], in terms);
}

internal sealed class FeatureAdder(TransitionLog log) : RowAdder
{
    private readonly OuterProducts _products = new(log.FeatureCount);

    public override GroupSums NewGroup() => new DenseSums(log.FeatureCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(GroupSums group, LogChunk chunk, int row, in RowWeights terms) =>
        _products.Add((DenseSums)group, log.Features(chunk, row), log.NextFeatures(chunk, row), in terms);

    public override void Flush(GroupSums group) => _products.Flush((DenseSums)group);
}

/// <summary>With a feature table, the rows of one state share their φ and need only one outer product in each group.</summary>
internal sealed class TableAdder(TransitionLog log) : RowAdder
{
    private readonly OuterProducts _products = new(log.FeatureCount);
    private readonly double[][] _table = log.Table!;
    private readonly RowWeights[] _terms = new RowWeights[log.Table!.Length];

    // Σ gφ′ for each state.
    private readonly double[]?[] _onward = new double[log.Table!.Length][];
    private readonly List<int> _touched = [];

    public override GroupSums NewGroup() => new DenseSums(log.FeatureCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(GroupSums group, LogChunk chunk, int row, in RowWeights terms)
    {
        int state = chunk.States[row];
        ref RowWeights sums = ref _terms[state];
        if (sums.Count == 0)
        {
            _touched.Add(state);
        }

        sums.Count += terms.Count;
        sums.Ratio += terms.Ratio;
        sums.Reward += terms.Reward;
        double[] onward = _onward[state] ??= new double[log.FeatureCount];
        TensorPrimitives.MultiplyAdd(_table[chunk.NextStates[row]], terms.Discount, onward, onward);
    }

    public override void Flush(GroupSums group)
    {
        foreach (int state in _touched)
        {
            _products.Add((DenseSums)group, _table[state], _onward[state], _terms[state] with { Discount = 1 });
            _terms[state] = default;
            Array.Clear(_onward[state]!);
        }

        _touched.Clear();
        _products.Flush((DenseSums)group);
    }
}
