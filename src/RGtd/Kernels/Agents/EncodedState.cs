namespace RGtd.Kernels;

/// <summary>The active features of a state, in memory that does not move.</summary>
internal readonly unsafe struct EncodedState
{
    /// <summary>Where each one's weight for the first action lies. Whole vectors of them can be written.</summary>
    public readonly int* Places;

    public readonly double* Values;

    public EncodedState(Span<int> places, Span<double> values)
    {
        Places = (int*)Unsafe.AsPointer(ref places[0]);
        Values = (double*)Unsafe.AsPointer(ref values[0]);
    }

    public SparseFeatures AsFeatures(int count) => new(new(Places, count), new(Values, count));
}
