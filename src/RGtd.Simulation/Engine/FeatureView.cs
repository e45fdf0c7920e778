using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>The features in which some rules learn on a stage: the user's own, or those of the <see cref="Eigenbasis"/>.</summary>
internal sealed class FeatureView
{
    private readonly Subject _subject;
    private readonly Meter _meter;
    private readonly Lazy<StateFeatures>? _table;
    private readonly ConcurrentDictionary<Metric, Gauge> _common = [];
    private readonly ConcurrentDictionary<object, Triangle> _triangles = [];
    private readonly ConcurrentDictionary<Algorithm, Gauge> _distances = [];

    // U, with columns of zeros up to a size that has a kernel; null for the user's own features.
    private readonly Matrix? _basis;
    private readonly double[][]? _basisRows;

    public FeatureView(Subject subject, Meter meter, Matrix? basis)
    {
        _subject = subject;
        _meter = meter;
        _basis = basis;
        _basisRows = basis?.ToRowArrays();
        FeatureCount = basis?.ColumnCount ?? subject.FeatureCount;
        InitialWeights = Encode(subject.InitialWeights);
        Size = GaugeOf(meter.Size);
        if (subject.FeatureRows is { } rows)
        {
            _table = new(() => new(Array.ConvertAll(rows, Encode)));
            IsSparse = basis is null && IsSparseAt(rows.Max(row => row.Count(value => value != 0)), FeatureCount);
        }
    }

    public int FeatureCount { get; }

    public double[] InitialWeights { get; }

    /// <summary>‖Φθ‖_D, which is watched for divergence whatever is recorded.</summary>
    public Gauge Size { get; }

    /// <summary>Whether so few features are active in any state that it pays to skip the others.</summary>
    public bool IsSparse { get; }

    public static bool IsSparseAt(int mostActive, int featureCount) => 4 * mostActive <= featureCount;

    public KernelRequest RequestFor(Algorithm algorithm, KernelShape shape, LearnerOptions options) =>
        new(algorithm, FeatureCount, shape, options) { RotatedFrom = _basis?.RowCount };

    public Gauge GaugeOf(Metric metric, Algorithm algorithm) => metric == Metric.FixedPointDistance
        ? _distances.GetOrAdd(algorithm, DistanceGauge)
        : _common.GetOrAdd(metric, each => GaugeOf(_meter.NormOf(each)));

    /// <summary>Starts drawing the transitions of some runs.</summary>
    public LaneSamples Draw(LaneLayout layout) => _subject.Draw(layout, _table?.Value);

    /// <summary>Gives the same weights in the user's features. Its sums have one order at every vector width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ReadOnlySpan<double> weights, Span<double> decoded)
    {
        if (_basisRows is null)
        {
            weights.CopyTo(decoded);
            return;
        }

        for (int feature = 0; feature < decoded.Length; feature++)
        {
            double[] row = _basisRows[feature];
            double sum = 0;
            for (int i = 0; i < row.Length; i++)
            {
                sum += row[i] * weights[i];
            }

            decoded[feature] = sum;
        }
    }

    private double[] Encode(double[] vector) => _basis is null ? vector : _basis.TransposedTimes(vector.AsColumn()).ToArray();

    private Triangle TriangleOf(AffineNorm norm) => new(_basis is null ? norm.Map : norm.Map.Times(_basis), _basis is not null);

    private Gauge GaugeOf(AffineNorm norm) => new(norm, TriangleOf(norm));

    private Gauge DistanceGauge(Algorithm algorithm)
    {
        AffineNorm norm = _subject.Form.DistanceTo(algorithm);
        return new(norm, _triangles.GetOrAdd(Meter.DistanceKind(algorithm), _ => TriangleOf(norm)));
    }
}
