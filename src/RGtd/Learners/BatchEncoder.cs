namespace RGtd;

/// <summary>Puts the features of a batch into a learner's basis, a stretch of rows at a time.</summary>
internal sealed class BatchEncoder(FeatureBasis basis, int mostRows)
{
    private readonly double[] _features = new double[mostRows * basis.Rows.Length];
    private readonly double[] _nextFeatures = new double[mostRows * basis.Rows.Length];

    /// <summary>The same rows with other features. They are valid until the next call.</summary>
    public StepRows Encode(scoped in StepRows rows)
    {
        basis.Encode(rows.Features, _features);
        basis.Encode(rows.NextFeatures, _nextFeatures);
        int length = rows.Features.Length;
        return new(_features.AsSpan(0, length), _nextFeatures.AsSpan(0, length), rows.Columns, rows.Count);
    }
}
