namespace RGtd.CompilerServices;

/// <summary>Some numbers of one step, in memory that does not move.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly unsafe struct StepNumbers<T>
    where T : struct, ILanes<T>
{
    private readonly nint _address;
    private readonly nint _stride;
    private readonly bool _differByLane;

    /// <param name="address">That of the first.</param>
    /// <param name="stride">The distance from one to the next, in numbers.</param>
    /// <param name="differByLane">Whether each is a whole vector, with a number for each lane.</param>
    [MethodImpl(AggressiveInlining)]
    internal StepNumbers(nint address, nint stride, bool differByLane = false)
    {
        _address = address;
        _stride = stride;
        _differByLane = differByLane;
    }

    /// <summary>Reads one, into every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Read(out T value, int index)
    {
        if (_differByLane)
        {
            value = Unsafe.AsRef<T>((byte*)_address + (index * _stride * (Unsafe.SizeOf<T>() / T.Count)));
        }
        else
        {
            T.Spread(out value, in _address, index * _stride);
        }
    }

    /// <summary>Writes one, from the first lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Write(int index, in T value) => T.StoreFirst(value, _address, index * _stride);
}
