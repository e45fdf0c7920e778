namespace RGtd.Analysis;

/// <summary>The features of states that have numbers. Whatever depends on φ alone is worked out once a state.</summary>
internal abstract class NumberedFeatures(int states, int count) : FeatureMap(count)
{
    public int States => states;

    public abstract FeatureRun Of(int state);

    /// <summary>φ of a state, with its zeros.</summary>
    public double[] InFull(int state)
    {
        var features = new double[Count];
        Write(state, features);
        return features;
    }

    public sealed override FeatureMap Then(int newCount, FeatureTransform transform)
    {
        double[] Transformed(int state)
        {
            var features = new double[newCount];
            transform(InFull(state), features);
            return features;
        }

        return new TableFeatures([.. Enumerable.Range(0, states).Select(Transformed)]);
    }

    public sealed override FeatureRun Here(StepBatch batch, int row) => Of(batch.States[row]);

    public sealed override FeatureRun Next(StepBatch batch, int row) => Of(batch.NextStates[row]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override RowPairs LayOut(StepBatch batch, RowPairs? earlier)
    {
        RowPairs features = earlier ?? new(batch.Capacity, Count);
        for (int row = 0; row < batch.Count; row++)
        {
            Write(batch.States[row], features.HereAt(row));
            Write(batch.NextStates[row], features.NextAt(row));
        }

        return features;
    }

    protected abstract void Write(int state, Span<double> features);
}

/// <summary>Each state is its own feature.</summary>
internal sealed class OneHotFeatures(int states) : NumberedFeatures(states, states)
{
    public override bool IsOneHot => true;

    public override FeatureRun Of(int state) => new(state, [1]);

    protected override void Write(int state, Span<double> features)
    {
        features.Clear();
        features[state] = 1;
    }
}

/// <summary>A table of features, as [state][feature].</summary>
internal sealed class TableFeatures(double[][] table) : NumberedFeatures(table.Length, table[0].Length)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override FeatureRun Of(int state) => new(0, table[state]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Write(int state, Span<double> features) => table[state].AsSpan().CopyTo(features);
}
