using System.Numerics;

namespace RGtd;

/// <summary>
/// The vectors of a sparse learner. A feature's elements lie side by side, so that they cost one cache miss. The features
/// at which any trace is not 0 are listed, and only those are visited.
/// </summary>
internal sealed class SparseMemory
{
    // Ridge and TDRC shrink every weight in every update. That is gathered in one factor per vector, and multiplied in
    // only when the factor is about to leave the range of a double.
    private const double SmallestScale = 1e-100;

    // A trace's entry is dropped once it is this small beside the largest, where rounding would lose it anyway.
    private const double Negligible = 1e-18;

    private readonly AlignedBuffer<double> _cells;
    private readonly double[] _scales;
    private readonly double[] _limits;
    private readonly int _featureCount;
    private readonly int _firstTrace;
    private readonly int _shift;

    // In order, so that sums do not depend on whether the learner was saved and resumed.
    private readonly int[] _active;
    private int _activeCount;

    public SparseMemory(LearnerState state, double limit)
    {
        Algorithm algorithm = state.Setting.Algorithm;
        int vectors = state.VectorFields.Count;
        Setting = new(algorithm);
        Scalars = state.Diverged ? new double[state.ScalarFields.Count] : [.. state.Scalars];
        _featureCount = state.FeatureCount;
        _firstTrace = state.VectorFields.Count(field => !field.IsTrace);
        _shift = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)vectors));
        _cells = new((int)Guard.InRange((long)_featureCount << _shift, 1, int.MaxValue, "The number of weights"));
        _scales = [state.Scales.Weights, state.Scales.Auxiliary, .. Enumerable.Repeat(1.0, vectors)];
        _limits =
            [limit, .. Enumerable.Repeat(algorithm.Variant.Shape.IsPolynomial ? limit : double.MaxValue, vectors)];
        _active = new int[_firstTrace < vectors ? _featureCount : 0];
        VectorCount = vectors;
        Load(state.Stored);
    }

    public RuleSetting Setting { get; }

    public double[] Scalars { get; }

    /// <summary>Whether every weight that was written is within the limit.</summary>
    public bool IsWithin { get; private set; } = true;

    /// <summary>The factors of the first two vectors. <see cref="Fields"/> has those of the others multiplied in.</summary>
    public (double Weights, double Auxiliary) Scales => (_scales[0], _scales[1]);

    public FieldValues Fields => new([.. Enumerable.Range(0, VectorCount).Select(Stored)], [.. Scalars]);

    private int VectorCount { get; }

    private Span<int> Active => _active.AsSpan(0, _activeCount);

    /// <summary>The cells lie scattered over far more than the caches hold. Asked for together, their misses overlap.</summary>
    public void Prefetch(ReadOnlySpan<int> indices)
    {
        foreach (int index in indices)
        {
            KernelMath.Prefetch(ref _cells.First, (nint)index << _shift);
        }
    }

    public double Dot(in SparseFeatures features, int vector)
    {
        double sum = 0;
        for (int i = 0; i < features.Indices.Length; i++)
        {
            sum += features[i] * Cell(features.Indices[i], vector);
        }

        return sum * _scales[vector];
    }

    public double DotOverTraces(int left, int right)
    {
        double sum = 0;
        foreach (int feature in Active)
        {
            sum += Cell(feature, left) * Cell(feature, right);
        }

        return sum * _scales[left] * _scales[right];
    }

    public void Scale(int vector, double factor)
    {
        if (vector >= _firstTrace)
        {
            foreach (int feature in Active)
            {
                Cell(feature, vector) *= factor;
            }

            return;
        }

        double scale = _scales[vector] * factor;
        bool isInRange = Math.Abs(scale) is >= SmallestScale and <= 1;
        for (int feature = 0; !isInRange && feature < _featureCount; feature++)
        {
            IsWithin &= Math.Abs(Cell(feature, vector) *= scale) <= _limits[vector];
        }

        _scales[vector] = isInRange ? scale : 1;
    }

    public void Add(int vector, double share, in SparseFeatures features)
    {
        double stored = share / _scales[vector];
        double limit = _limits[vector] / Math.Abs(_scales[vector]);
        bool isWithin = true;
        for (int i = 0; i < features.Indices.Length; i++)
        {
            isWithin &= Math.Abs(Cell(features.Indices[i], vector) += stored * features[i]) <= limit;
        }

        IsWithin &= isWithin;
        for (int i = 0; vector >= _firstTrace && i < features.Indices.Length; i++)
        {
            Activate(features.Indices[i]);
        }
    }

    public void AddTrace(int vector, double share, int trace)
    {
        double stored = share / _scales[vector];
        double limit = _limits[vector] / Math.Abs(_scales[vector]);
        foreach (int feature in Active)
        {
            IsWithin &= Math.Abs(Cell(feature, vector) += stored * Cell(feature, trace)) <= limit;
        }
    }

    /// <summary>Drops the entries of the traces that have decayed to nothing.</summary>
    public void Prune()
    {
        for (int trace = _firstTrace; trace < VectorCount; trace++)
        {
            double largest = 0;
            foreach (int feature in Active)
            {
                largest = Math.Max(largest, Math.Abs(Cell(feature, trace)));
            }

            foreach (int feature in Active)
            {
                ref double entry = ref Cell(feature, trace);
                entry = Math.Abs(entry) < Negligible * largest ? 0 : entry;
            }
        }

        int kept = 0;
        foreach (int feature in Active)
        {
            _active[kept] = feature;
            kept += HasTrace(feature) ? 1 : 0;
        }

        _activeCount = kept;
    }

    private void Load(double[][] vectors)
    {
        for (int feature = 0; feature < _featureCount; feature++)
        {
            for (int vector = 0; vector < vectors.Length; vector++)
            {
                Cell(feature, vector) = vectors[vector][feature];
            }

            if (HasTrace(feature))
            {
                _active[_activeCount++] = feature;
            }
        }
    }

    private double[] Stored(int vector) =>
        [.. Enumerable.Range(0, _featureCount).Select(feature => Cell(feature, vector) * (vector < 2 ? 1 : _scales[vector]))];

    private bool HasTrace(int feature)
    {
        bool has = false;
        for (int trace = _firstTrace; trace < VectorCount; trace++)
        {
            has |= Cell(feature, trace) != 0;
        }

        return has;
    }

    private void Activate(int feature)
    {
        int place = ~Active.BinarySearch(feature);
        if (place >= 0)
        {
            Active[place..].CopyTo(_active.AsSpan(place + 1));
            _active[place] = feature;
            _activeCount++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Cell(int feature, int vector) => ref Unsafe.Add(ref _cells.First, ((nint)feature << _shift) + vector);
}
