using System.Collections.Concurrent;

namespace RGtd.Simulation;

/// <summary>The metrics that a problem allows, with a gauge for each.</summary>
internal sealed class Meter
{
    private readonly ClosedForm _form;

    // All but the distance from the fixed point, which depends on the algorithm.
    private readonly List<Gauge> _common = [];
    private readonly ConcurrentDictionary<Algorithm, Gauge[]> _gauges = [];

    /// <param name="form">The one-step closed form.</param>
    /// <param name="truth">The true values, if they are known.</param>
    /// <param name="withDistance">Whether every algorithm's fixed point is known.</param>
    public Meter(ClosedForm form, BestFit? truth, bool withDistance)
    {
        _form = form;
        if (truth is not null)
        {
            _common.Add(new(Metric.ParameterError, new(Matrix.Build.DenseIdentity(form.FeatureCount), truth.Weights)));
            _common.Add(new(Metric.ValueError, truth.ValueError));
        }

        Spectrum spectrum = form.Spectrum;
        _common.Add(new(Metric.Rmspbe, new(spectrum.WhitenedInteraction, -spectrum.Pull)));
        Metrics = [.. _common.Select(gauge => gauge.Metric), .. withDistance ? (Metric[])[Metric.FixedPointDistance] : []];
    }

    public ImmutableArray<Metric> Metrics { get; }

    public Gauge[] Gauges(Algorithm algorithm) => Metrics.Contains(Metric.FixedPointDistance)
        ? _gauges.GetOrAdd(algorithm, each => [.. _common, new(Metric.FixedPointDistance, _form.DistanceTo(each))])
        : [.. _common];

    /// <summary>Each metric at an algorithm's fixed point; none if that is not known.</summary>
    public Dictionary<Metric, double> AtFixedPoint(Algorithm algorithm)
    {
        if (!_form.KnowsFixedPoint(algorithm))
        {
            return [];
        }

        Column fixedPoint = Column.Build.DenseOfEnumerable(_form.FixedPoint(algorithm));
        Dictionary<Metric, double> values = _common.ToDictionary(gauge => gauge.Metric, gauge => gauge.At(fixedPoint));
        values.Add(Metric.FixedPointDistance, 0);
        return values;
    }
}
