namespace RGtd.Analysis;

/// <summary>Features that are a state's columns, or a transform of them.</summary>
internal sealed class ColumnFeatures(int count, FeatureTransform? ofColumns = null) : FeatureMap(count)
{
    public override FeatureMap Then(int newCount, FeatureTransform transform)
    {
        var between = new double[Count];
        void Both(ReadOnlySpan<double> columns, Span<double> features)
        {
            ofColumns(columns, between);
            transform(between, features);
        }

        return new ColumnFeatures(newCount, ofColumns is null ? transform : Both);
    }

    public override void Apply(StepBatch batch) => batch.Features = LayOut(batch, batch.Features);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override FeatureRun Here(StepBatch batch, int row) => new(0, batch.Features!.HereAt(row));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override FeatureRun Next(StepBatch batch, int row) => new(0, batch.Features!.NextAt(row));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override RowPairs LayOut(StepBatch batch, RowPairs? earlier)
    {
        if (ofColumns is null)
        {
            return batch.Columns;
        }

        RowPairs features = earlier ?? new(batch.Capacity, Count);
        for (int row = 0; row < batch.Count; row++)
        {
            ofColumns(batch.Columns.HereAt(row), features.HereAt(row));
            if (batch.Terminated[row])
            {
                features.NextAt(row).Clear();
            }
            else
            {
                ofColumns(batch.Columns.NextAt(row), features.NextAt(row));
            }
        }

        return features;
    }
}
