namespace RGtd;

/// <summary>Puts the features of a batch into a learner's basis, a stretch of rows at a time.</summary>
internal sealed class BatchEncoder(FeatureBasis basis, int mostRows)
{
    private readonly double[] _features = new double[mostRows * basis.Rows.Length];
    private readonly double[] _nextFeatures = new double[mostRows * basis.Rows.Length];

    /// <summary>The stretch from a row on. It is valid until the next call.</summary>
    public TransitionBatch Encode(in TransitionBatch batch, int start)
    {
        TransitionBatch part = batch.Slice(start, Math.Min(mostRows, batch.Count - start), basis.Rows.Length);
        basis.Encode(part.Features, _features);
        basis.Encode(part.NextFeatures, _nextFeatures);
        int length = part.Features.Length;
        return new(_features.AsSpan(0, length), part.Rewards, _nextFeatures.AsSpan(0, length), part.Ratios, part.Terminated);
    }
}
