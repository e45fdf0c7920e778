using System.Numerics;

namespace RGtd;

/// <summary>
/// The vectors of a sparse learner. A feature's elements lie side by side, as [vector][action], so that they cost one
/// cache miss. A weight's place is that of its element of θ. The places at which any trace is not 0 are listed, and
/// only those are visited.
/// </summary>
internal sealed unsafe class SparseMemory : IAgentMemory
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
    private readonly int _actions;

    // The distance from one vector to the next.
    private readonly int _block;

    // In order, so that sums do not depend on whether the learner was saved and resumed.
    private readonly int[] _active;
    private int _activeCount;

    public SparseMemory(LearnerState state, double limit)
        : this(state.Setting.Algorithm, state.FeatureCount, actions: 1, limit)
    {
        state.Scalars.CopyTo(Scalars, 0);
        (_scales[0], _scales[1]) = state.Scales;
        Load(state.Stored);
    }

    /// <summary>Zeros.</summary>
    public SparseMemory(Algorithm algorithm, int featureCount, int actions, double limit)
    {
        RuleVariant variant = algorithm.Variant;
        VectorCount = variant.Vectors.Count;
        Setting = new(algorithm);
        Scalars = new double[variant.Scalars.Count];
        _featureCount = featureCount;
        _actions = actions;
        _firstTrace = variant.Vectors.Count(field => !field.IsTrace);

        _block = actions == 3 ? EpsilonGreedy.Group : actions;
        Stride = _block * (int)BitOperations.RoundUpToPowerOf2((uint)VectorCount);
        _cells = new((int)Guard.InRange((long)featureCount * Stride, 1, int.MaxValue, "The number of weights"));
        _scales = [.. Enumerable.Repeat(1.0, VectorCount + 1)];
        _limits = [limit, .. Enumerable.Repeat(variant.Shape.IsPolynomial ? limit : double.MaxValue, VectorCount)];
        _active = new int[HasTraces ? featureCount * actions : 0];
    }

    public RuleSetting Setting { get; }

    public double[] Scalars { get; }

    /// <summary>Whether every weight that was written is within the limit.</summary>
    public bool IsWithin { get; private set; } = true;

    /// <summary>The factors of the first two vectors. <see cref="Fields"/> has those of the others multiplied in.</summary>
    public (double Weights, double Auxiliary) Scales => (_scales[0], _scales[1]);

    public FieldValues Fields => new([.. Enumerable.Range(0, VectorCount).Select(Stored)], [.. Scalars]);

    public int Stride { get; }

    public bool HasTraces => _firstTrace < VectorCount;

    private int VectorCount { get; }

    private Span<int> Active => _active.AsSpan(0, _activeCount);

    public bool IsTrace(int vector) => vector >= _firstTrace;

    /// <summary>The factor that a vector's cells lack.</summary>
    public double ScaleOf(int vector) => _scales[vector];

    public double* Cells(int vector) => (double*)Unsafe.AsPointer(ref Cell(place: 0, vector));

    public double GetScalar(int index) => Scalars[index];

    public void SetScalar(int index, double value) => Scalars[index] = value;

    public void Read(int vector, Span<double> values)
    {
        for (int weight = 0; weight < values.Length; weight++)
        {
            values[weight] = Cell(PlaceOf(weight), vector) * _scales[vector];
        }
    }

    public void Write(int vector, ReadOnlySpan<double> values)
    {
        for (int weight = 0; weight < values.Length; weight++)
        {
            Cell(PlaceOf(weight), vector) = values[weight] / _scales[vector];
        }
    }

    /// <summary>The cells lie scattered over far more than the caches hold. Asked for together, their misses overlap.</summary>
    public void Prefetch(ReadOnlySpan<int> indices)
    {
        foreach (int index in indices)
        {
            KernelMath.Prefetch(ref _cells.First, (nint)index * Stride);
        }
    }

    public double Dot(in SparseFeatures features, int vector)
    {
        double sum = 0;
        for (int i = 0; i < features.Indices.Length; i++)
        {
            sum += features[i] * Cell(features.Indices[i] * Stride, vector);
        }

        return sum * _scales[vector];
    }

    public double DotOverTraces(int left, int right)
    {
        double sum = 0;
        foreach (int place in Active)
        {
            sum += Cell(place, left) * Cell(place, right);
        }

        return sum * _scales[left] * _scales[right];
    }

    public void Scale(int vector, double factor)
    {
        if (IsTrace(vector))
        {
            foreach (int place in Active)
            {
                Cell(place, vector) *= factor;
            }

            return;
        }

        double scale = _scales[vector] * factor;
        bool isInRange = Math.Abs(scale) is >= SmallestScale and <= 1;
        for (int feature = 0; !isInRange && feature < _featureCount; feature++)
        {
            for (int action = 0; action < _actions; action++)
            {
                IsWithin &= Math.Abs(Cell((feature * Stride) + action, vector) *= scale) <= _limits[vector];
            }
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
            isWithin &= Math.Abs(Cell(features.Indices[i] * Stride, vector) += stored * features[i]) <= limit;
        }

        IsWithin &= isWithin;
        for (int i = 0; IsTrace(vector) && i < features.Indices.Length; i++)
        {
            Activate(features.Indices[i] * Stride);
        }
    }

    public void AddTrace(int vector, double share, int trace)
    {
        double stored = share / _scales[vector];
        double limit = _limits[vector] / Math.Abs(_scales[vector]);
        foreach (int place in Active)
        {
            IsWithin &= Math.Abs(Cell(place, vector) += stored * Cell(place, trace)) <= limit;
        }
    }

    /// <summary>Drops the entries of the traces that have decayed to nothing.</summary>
    public void Prune()
    {
        for (int trace = _firstTrace; trace < VectorCount; trace++)
        {
            double largest = 0;
            foreach (int place in Active)
            {
                largest = Math.Max(largest, Math.Abs(Cell(place, trace)));
            }

            foreach (int place in Active)
            {
                ref double entry = ref Cell(place, trace);
                entry = Math.Abs(entry) < Negligible * largest ? 0 : entry;
            }
        }

        int kept = 0;
        foreach (int place in Active)
        {
            _active[kept] = place;
            kept += HasTrace(place) ? 1 : 0;
        }

        _activeCount = kept;
    }

    /// <summary>Lists a place at which a trace has gained something.</summary>
    public void Activate(int place)
    {
        int rank = ~Active.BinarySearch(place);
        if (rank >= 0)
        {
            Active[rank..].CopyTo(_active.AsSpan(rank + 1));
            _active[rank] = place;
            _activeCount++;
        }
    }

    private void Load(double[][] vectors)
    {
        for (int feature = 0; feature < _featureCount; feature++)
        {
            for (int vector = 0; vector < vectors.Length; vector++)
            {
                Cell(feature * Stride, vector) = vectors[vector][feature];
            }

            if (HasTrace(feature * Stride))
            {
                _active[_activeCount++] = feature * Stride;
            }
        }
    }

    private double[] Stored(int vector)
    {
        double scale = vector < 2 ? 1 : _scales[vector];
        return [.. Enumerable.Range(0, _featureCount).Select(feature => Cell(feature * Stride, vector) * scale)];
    }

    private int PlaceOf(int weight) => (weight % _featureCount * Stride) + (weight / _featureCount);

    private bool HasTrace(int place)
    {
        bool has = false;
        for (int trace = _firstTrace; trace < VectorCount; trace++)
        {
            has |= Cell(place, trace) != 0;
        }

        return has;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Cell(int place, int vector) => ref Unsafe.Add(ref _cells.First, (nint)place + (vector * _block));
}
