namespace RGtd.Analysis;

/// <summary>Adds outer products a tile of rows at a time, so that each sum is loaded once for many rows.</summary>
internal class DenseAdder(FeatureMap features) : RowAdder
{
    private const int TileRows = 128;
    private readonly int _count = features.Count;

    // Each row is φ, then the vectors that it multiplies in the three matrices.
    private readonly MatrixView _tile = MatrixView.Zeros(TileRows, 4 * features.Count);
    private int _rows;

    public override GroupSums NewGroup() => new DenseSums(_count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(GroupSums group, StepBatch batch, int row, in RowWeights terms) =>
        Add(group, features.Here(batch, row).Values, features.Next(batch, row).Values, in terms);

    public override void Flush(GroupSums group) => AddTile((DenseSums)group);

    /// <summary>Adds count·φφᵀ, ratio·φφᵀ, discount·φφ′ᵀ and reward·φ, at the latest on <see cref="Flush"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Add(GroupSums sums, ReadOnlySpan<double> phi, ReadOnlySpan<double> next, in RowWeights terms)
    {
        (double count, double ratio, double reward, double discount) = terms;
        Span<double> row = _tile.Row(_rows);
        double[] rewards = sums.Reward;
        for (int i = 0; i < phi.Length; i++)
        {
            row[i] = phi[i];
            row[_count + i] = count * phi[i];
            row[(2 * _count) + i] = ratio * phi[i];
            row[(3 * _count) + i] = discount * next[i];
            rewards[i] += reward * phi[i];
        }

        if (++_rows == TileRows)
        {
            AddTile((DenseSums)sums);
        }
    }

    private void AddTile(DenseSums sums)
    {
        MatrixView Part(int place) => _tile.Part(0, place * _count, _rows, _count);

        // The matrices are stored by column, so as views they are transposed.
        BlockedProduct.Add(new(sums.Squares, _count, _count), Part(1).Transposed, Part(0));
        BlockedProduct.Add(new(sums.WeightedSquares, _count, _count), Part(2).Transposed, Part(0));
        BlockedProduct.Add(new(sums.Cross, _count, _count), Part(3).Transposed, Part(0));
        _rows = 0;
    }
}
