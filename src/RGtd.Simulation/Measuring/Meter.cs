using System.Collections.Concurrent;

namespace RGtd.Simulation;

/// <summary>The metrics of a problem, with a gauge for each that is asked for.</summary>
internal sealed class Meter
{
    private readonly ClosedForm _form;

    // All but the distance from the fixed point, which depends on the algorithm.
    private readonly Dictionary<Metric, AffineNorm> _norms = [];
    private readonly ConcurrentDictionary<Metric, Gauge> _common = [];
    private readonly ConcurrentDictionary<object, Triangle> _triangles = [];
    private readonly ConcurrentDictionary<Algorithm, Gauge> _distances = [];

    /// <param name="form">The one-step closed form.</param>
    /// <param name="truth">The true values, if they are known.</param>
    public Meter(ClosedForm form, BestFit? truth)
    {
        _form = form;
        if (truth is not null)
        {
            _norms[Metric.ParameterError] = new(Matrix.Build.DenseIdentity(form.FeatureCount), truth.Weights);
            _norms[Metric.ValueError] = truth.ValueError;
        }

        Spectrum spectrum = form.Spectrum;
        _norms[Metric.Rmspbe] = new(spectrum.WhitenedInteraction, -spectrum.Pull);
        Size = new(new(spectrum.Coordinates, Column.Build.Dense(spectrum.FeatureRank)));
    }

    /// <summary>‖Φθ‖_D, which is watched for divergence whatever is recorded.</summary>
    public Gauge Size { get; }

    /// <summary>Equal for algorithms whose distances from their fixed points have one matrix, and so can share lanes.</summary>
    public static object DistanceKind(Algorithm algorithm) => (TraceScheme.Of(algorithm), ClosedForm.HasOneFixedPoint(algorithm));

    public bool CanMeasure(Metric metric, IEnumerable<Algorithm> algorithms) =>
        metric == Metric.FixedPointDistance ? algorithms.All(_form.KnowsFixedPoint) : _norms.ContainsKey(metric);

    public Gauge GaugeOf(Metric metric, Algorithm algorithm) => metric == Metric.FixedPointDistance
        ? _distances.GetOrAdd(algorithm, DistanceGauge)
        : _common.GetOrAdd(metric, each => new(_norms[each]));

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

    private Gauge DistanceGauge(Algorithm algorithm)
    {
        AffineNorm norm = _form.DistanceTo(algorithm);
        return new(norm, _triangles.GetOrAdd(DistanceKind(algorithm), _ => new(norm.Map)));
    }
}
