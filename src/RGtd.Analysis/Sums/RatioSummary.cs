namespace RGtd.Analysis;

/// <summary>How one policy's importance ratios are spread over a log.</summary>
internal sealed class RatioSummary
{
    private double _rows;
    private double _sum;
    private double _squares;

    /// <summary>Whether every ratio is 1.</summary>
    public bool IsOnPolicy { get; private set; } = true;

    public RatioSpread Spread { get; } = new();

    public double Mean => _sum / _rows;

    public double Variance => Math.Max(0, (_squares / _rows) - (Mean * Mean));

    /// <summary>(Σρ)²/Σρ².</summary>
    public double EffectiveRows => _sum == 0 ? 0 : _sum * _sum / _squares;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepBatch batch, Policy policy)
    {
        double[] ratios = batch.RatiosOf(policy);
        for (int row = 0; row < batch.Count; row++)
        {
            (double ratio, double weight) = (ratios[row], batch.Weights[row]);
            Spread.Add(ratio, weight);
            _rows += weight;
            _sum += weight * ratio;
            _squares += weight * weight * ratio * ratio;
            IsOnPolicy &= ratio == 1;
        }
    }
}
