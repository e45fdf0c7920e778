namespace RGtd.Kernels;

/// <summary>
/// The running sums of a <see cref="PackedNorm{T}"/> for some blocks, which the JIT keeps in registers. Each reference is to the
/// first block's vector, and the distance leads to the next block's, in bytes.
/// </summary>
internal interface ISquares<T>
    where T : struct, ILanes<T>
{
    void Start(ref T slots, nint distance);

    void StartRow(ref T target, nint distance);

    void Add(T entry, ref T weight, nint distance);

    void EndRow();

    void Finish(ref T slots, nint distance, T records);
}

/// <summary>For one block.</summary>
internal struct Squares<T> : ISquares<T>
    where T : struct, ILanes<T>
{
    private T _sum;
    private T _miss;

    [MethodImpl(AggressiveInlining)]
    public void Start(ref T slots, nint distance) => _sum = Unsafe.Add(ref slots, (int)NormSlot.Floor);

    [MethodImpl(AggressiveInlining)]
    public void StartRow(ref T target, nint distance) => _miss = target;

    [MethodImpl(AggressiveInlining)]
    public void Add(T entry, ref T weight, nint distance) => T.MultiplyAdd(out _miss, in entry, in weight, in _miss);

    [MethodImpl(AggressiveInlining)]
    public void EndRow() => T.MultiplyAdd(out _sum, in _miss, in _miss, in _sum);

    [MethodImpl(AggressiveInlining)]
    public readonly void Finish(ref T slots, nint distance, T records)
    {
        Unsafe.Add(ref slots, (int)NormSlot.Latest) = T.Sqrt(_sum);
        LaneNorm.AddRecords(ref slots, records);
    }
}

/// <summary>For one block and some more.</summary>
internal struct MoreSquares<TRest, T> : ISquares<T>
    where TRest : struct, ISquares<T>
    where T : struct, ILanes<T>
{
#pragma warning disable CS0649 // Their methods change them.
    private Squares<T> _first;
    private TRest _rest;
#pragma warning restore CS0649

    [MethodImpl(AggressiveInlining)]
    public void Start(ref T slots, nint distance)
    {
        _first.Start(ref slots, distance);
        _rest.Start(ref Unsafe.AddByteOffset(ref slots, distance), distance);
    }

    [MethodImpl(AggressiveInlining)]
    public void StartRow(ref T target, nint distance)
    {
        _first.StartRow(ref target, distance);
        _rest.StartRow(ref Unsafe.AddByteOffset(ref target, distance), distance);
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(T entry, ref T weight, nint distance)
    {
        _first.Add(entry, ref weight, distance);
        _rest.Add(entry, ref Unsafe.AddByteOffset(ref weight, distance), distance);
    }

    [MethodImpl(AggressiveInlining)]
    public void EndRow()
    {
        _first.EndRow();
        _rest.EndRow();
    }

    [MethodImpl(AggressiveInlining)]
    public void Finish(ref T slots, nint distance, T records)
    {
        _first.Finish(ref slots, distance, records);
        _rest.Finish(ref Unsafe.AddByteOffset(ref slots, distance), distance, records);
    }
}
