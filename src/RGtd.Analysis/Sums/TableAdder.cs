namespace RGtd.Analysis;

/// <summary>The rows of one state share their φ, so they are gathered first, and take one outer product.</summary>
internal sealed class TableAdder(TableFeatures features) : DenseAdder(features)
{
    private readonly TableFeatures _features = features;
    private readonly RowWeights[] _terms = new RowWeights[features.States];

    // Σ gφ′ for each state.
    private readonly double[]?[] _onward = new double[features.States][];
    private readonly List<int> _touched = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(GroupSums group, StepBatch batch, int row, in RowWeights terms)
    {
        int state = batch.States[row];
        ref RowWeights sums = ref _terms[state];
        if (sums.Count == 0)
        {
            _touched.Add(state);
        }

        sums.Count += terms.Count;
        sums.Ratio += terms.Ratio;
        sums.Reward += terms.Reward;
        double[] onward = _onward[state] ??= new double[_features.Count];
        TensorPrimitives.MultiplyAdd(_features.Of(batch.NextStates[row]).Values, terms.Discount, onward, onward);
    }

    public override void Flush(GroupSums group)
    {
        foreach (int state in _touched)
        {
            Add(group, _features.Of(state).Values, _onward[state], _terms[state] with { Discount = 1 });
            _terms[state] = default;
            Array.Clear(_onward[state]!);
        }

        _touched.Clear();
        base.Flush(group);
    }
}
