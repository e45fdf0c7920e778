namespace RGtd.Kernels;

/// <summary>The memory of some blocks, which is read and written by learner.</summary>
/// <param name="width">The lanes of a vector. It is a power of two.</param>
/// <param name="isAlongFeatures">Whether the lanes hold the features of one learner, whose scalars are in them all.</param>
internal sealed class BlockStore(BlockLayout layout, int blocks, int width, Precision precision, bool isAlongFeatures)
{
    private NumberBuffer _numbers = new(checked(blocks * layout.Length * width), precision);

    public BlockLayout Layout => layout;

    public NumberBuffer Numbers => _numbers;

    public ref byte First => ref Unsafe.As<double, byte>(ref _numbers.First);

    public int BlockBytes { get; } = layout.Length * width * (precision == Precision.Single ? sizeof(float) : sizeof(double));

    public double Scalar(int lane, int index) => _numbers[Place(lane, layout.Terms + index)];

    public void SetScalar(int lane, int index, double value) => SetInHeader(lane, layout.Terms + index, value);

    public void SetTerms(int lane, ReadOnlySpan<double> terms)
    {
        for (int slot = 0; slot < layout.Terms; slot++)
        {
            SetInHeader(lane, slot, terms[slot]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Element(int lane, int vector, int feature) => _numbers[Place(lane, vector, feature)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetVector(int lane, int vector, ReadOnlySpan<double> values)
    {
        for (int feature = 0; feature < values.Length; feature++)
        {
            _numbers[Place(lane, vector, feature)] = values[feature];
        }
    }

    /// <summary>Sets all that a lane has learned to 0.</summary>
    public void Clear(int lane)
    {
        for (int slot = layout.Terms; slot < layout.Length; slot++)
        {
            _numbers[Place(lane, slot)] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(int source, int destination)
    {
        for (int slot = 0; slot < layout.Length; slot++)
        {
            _numbers[Place(destination, slot)] = _numbers[Place(source, slot)];
        }
    }

    /// <summary>Whether all that a block has learned is within a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWithin(int block, double limit) =>
        _numbers.IsAtMost(((block * layout.Length) + layout.Terms) * width, (layout.Length - layout.Terms) * width, limit);

    private void SetInHeader(int lane, int slot, double value)
    {
        int place = Place(lane, slot);
        for (int copy = 0; copy < (isAlongFeatures ? width : 1); copy++)
        {
            _numbers[place + copy] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int lane, int vector, int feature) => isAlongFeatures
        ? (layout.Element(vector, feature / width) * width) + (feature & (width - 1))
        : Place(lane, layout.Element(vector, feature));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int lane, int slot) =>
        isAlongFeatures ? slot * width : ((lane & -width) * layout.Length) + (slot * width) + (lane & (width - 1));
}
