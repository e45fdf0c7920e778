namespace RGtd.Simulation;

/// <summary>The metrics of a problem, as functions of the user's weights.</summary>
internal sealed class MetricNorms
{
    private readonly ClosedForm _form;

    // All but the distance from the fixed point, which depends on the algorithm.
    private readonly Dictionary<Metric, AffineNorm> _norms = [];

    /// <param name="form">The one-step closed form.</param>
    /// <param name="truth">The true values, if they are known.</param>
    /// <param name="sample">Else some that were estimated, if any.</param>
    public MetricNorms(ClosedForm form, BestFit? truth, ValueSample? sample)
    {
        _form = form;
        if (truth is not null)
        {
            _norms[Metric.ParameterError] = new(Matrix.Build.DenseIdentity(form.FeatureCount), truth.Weights);
            _norms[Metric.ValueError] = truth.ValueError;
        }
        else if (sample is not null)
        {
            _norms[Metric.ValueError] = sample.AsNorm();
        }

        Spectrum spectrum = form.Spectrum;
        _norms[Metric.Rmspbe] = new(spectrum.WhitenedInteraction, -spectrum.RewardCoordinates);
        Size = new(spectrum.Coordinates, Column.Build.Dense(spectrum.FeatureRank));
    }

    /// <summary>‖Φθ‖_D.</summary>
    public AffineNorm Size { get; }

    /// <summary>Equal where the distances from the fixed points have one matrix, and so can share lanes.</summary>
    public static object DistanceKind(Algorithm algorithm) =>
        (TraceScheme.Of(algorithm), ClosedForm.HasOneFixedPoint(algorithm));

    public bool CanMeasure(Metric metric, IEnumerable<Algorithm> algorithms) =>
        metric == Metric.FixedPointDistance ? algorithms.All(_form.KnowsFixedPoint) : _norms.ContainsKey(metric);

    public AffineNorm NormOf(Metric metric) => _norms[metric];

    public double Rmspbe(double[] weights) => _norms[Metric.Rmspbe].At(weights.AsColumn());

    /// <summary>Some metrics at an algorithm's fixed point; none if that is not known.</summary>
    public Dictionary<Metric, double> AtFixedPoint(Algorithm algorithm, IEnumerable<Metric> metrics)
    {
        if (!_form.KnowsFixedPoint(algorithm))
        {
            return [];
        }

        Column fixedPoint = _form.FixedPoint(algorithm).ToColumn();
        return metrics.ToDictionary(metric => metric, metric => _norms.GetValueOrDefault(metric)?.At(fixedPoint) ?? 0);
    }
}
