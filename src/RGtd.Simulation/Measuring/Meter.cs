using System.Collections.Concurrent;

namespace RGtd.Simulation;

/// <summary>The metrics that a problem allows, with a gauge for each.</summary>
internal sealed class Meter
{
    private readonly ClosedForm _form;

    // All but the distance from the fixed point, which depends on the algorithm.
    private readonly List<Gauge> _common = [];
    private readonly ConcurrentDictionary<Algorithm, Gauge[]> _gauges = [];

    public Meter(ClosedForm form, BestFit? truth)
    {
        _form = form;
        if (truth is not null)
        {
            _common.Add(new(Metric.ParameterError, new(Matrix.Build.DenseIdentity(form.FeatureCount), truth.Weights)));
            _common.Add(new(Metric.ValueError, truth.ValueError));
        }

        Spectrum spectrum = form.Spectrum;
        _common.Add(new(Metric.Rmspbe, new(spectrum.WhitenedInteraction, -spectrum.Pull)));
        Metrics = [.. _common.Select(gauge => gauge.Metric), Metric.FixedPointDistance];
    }

    public ImmutableArray<Metric> Metrics { get; }

    public Gauge[] Gauges(Algorithm algorithm) =>
        _gauges.GetOrAdd(algorithm, each => [.. _common, new(Metric.FixedPointDistance, _form.DistanceTo(each))]);

    /// <summary>Each metric at an algorithm's fixed point.</summary>
    public Dictionary<Metric, double> AtFixedPoint(Algorithm algorithm)
    {
        Column fixedPoint = Column.Build.DenseOfEnumerable(_form.FixedPoint(algorithm));
        Dictionary<Metric, double> values = _common.ToDictionary(gauge => gauge.Metric, gauge => gauge.At(fixedPoint));
        values.Add(Metric.FixedPointDistance, 0);
        return values;
    }
}
