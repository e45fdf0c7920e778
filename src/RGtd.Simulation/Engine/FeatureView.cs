using System.Collections.Concurrent;

namespace RGtd.Simulation;

/// <summary>The features in which some rules learn: the user's own, or those of the <see cref="Eigenbasis"/>.</summary>
internal sealed class FeatureView
{
    private readonly PredictionTask _task;
    private readonly Lazy<StateFeatures>? _table;
    private readonly ConcurrentDictionary<Metric, MetricInLanes> _common = [];
    private readonly ConcurrentDictionary<object, TriangularFactor> _factors = [];
    private readonly ConcurrentDictionary<Algorithm, MetricInLanes> _distances = [];

    // U, with columns of zeros up to a size that has a kernel; null for the user's own features.
    private readonly Matrix? _basis;
    private readonly double[][]? _basisRows;

    public FeatureView(PredictionTask task, Matrix? basis)
    {
        _task = task;
        _basis = basis;
        _basisRows = basis?.ToRowArrays();
        FeatureCount = basis?.ColumnCount ?? task.FeatureCount;
        InitialWeights = Encode(task.InitialWeights);
        Size = InLanes(task.MetricNorms.Size);
        if (task.FeatureRows is { } rows)
        {
            _table = new(() => new(Array.ConvertAll(rows, Encode)));
            IsSparse = basis is null && IsSparseAt(rows.Max(row => row.Count(value => value != 0)), FeatureCount);
        }
    }

    public int FeatureCount { get; }

    public double[] InitialWeights { get; }

    /// <summary>‖Φθ‖_D, which is watched for divergence whatever is recorded.</summary>
    public MetricInLanes Size { get; }

    /// <summary>Whether so few features are active in any state that it pays to skip the others.</summary>
    public bool IsSparse { get; }

    public static bool IsSparseAt(int mostActive, int featureCount) => 4 * mostActive <= featureCount;

    public KernelRequest RequestFor(Algorithm algorithm, KernelShape shape, LearnerOptions options) =>
        new(algorithm, FeatureCount, shape, options) { RotatedFrom = _basis?.RowCount };

    public MetricInLanes InLanes(Metric metric, Algorithm algorithm) => metric == Metric.FixedPointDistance
        ? _distances.GetOrAdd(algorithm, DistanceInLanes)
        : _common.GetOrAdd(metric, each => InLanes(_task.MetricNorms.NormOf(each)));

    /// <summary>Starts drawing the transitions of some runs.</summary>
    public LaneSamples Draw(LaneLayout layout) => _task.Draw(layout, _table?.Value);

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

    private TriangularFactor FactorOf(AffineNorm norm) =>
        new(_basis is null ? norm.Map : norm.Map.Times(_basis), _basis is not null);

    private MetricInLanes InLanes(AffineNorm norm) => new(norm, FactorOf(norm));

    private MetricInLanes DistanceInLanes(Algorithm algorithm)
    {
        AffineNorm norm = _task.Form.DistanceTo(algorithm);
        return new(norm, _factors.GetOrAdd(MetricNorms.DistanceKind(algorithm), _ => FactorOf(norm)));
    }
}
