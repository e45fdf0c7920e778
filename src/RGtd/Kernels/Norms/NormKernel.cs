namespace RGtd.Kernels;

/// <summary>The vectors that a norm keeps for each block.</summary>
internal enum NormSlot
{
    /// <summary>The latest norm.</summary>
    Latest,

    /// <summary>The sum of all records.</summary>
    Sum,

    /// <summary>The square of the floor.</summary>
    Floor,

    /// <summary>−t, one for each row of R.</summary>
    Targets,
}

/// <summary>
/// The code behind a <see cref="LaneNorm"/>. Every kind sums in the same order, and so gives the same bits: each row from the
/// left, and the rows from the first. So does a tile that measures in its sweep.
/// </summary>
internal abstract class NormKernel(LaneBank bank, PackedRows map, NumberBuffer numbers)
{
    private readonly NumberBuffer _weights = bank.Store.Numbers;

    /// <summary>The distance between two blocks of weights, in bytes.</summary>
    protected nint BlockBytes { get; } = bank.Store.BlockBytes;

    /// <summary>The same for their <see cref="NormSlot"/>s.</summary>
    public nint SlotBytes { get; } = ((nint)NormSlot.Targets + map.RowEnds.Length) * bank.Plan.Info.VectorBits / 8;

    public static NormKernel For(LaneBank bank, PackedRows map, NumberBuffer numbers) =>
        bank.Precision == Precision.Single ? In<float>(bank, map, numbers) : In<double>(bank, map, numbers);

    /// <summary>Counts a block's latest norm as so many records.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddRecords<T>(ref T slots, T count)
        where T : struct, ILanes<T>
    {
        ref T sum = ref Unsafe.Add(ref slots, (int)NormSlot.Sum);
        T.MultiplyAdd(out sum, in count, in Unsafe.Add(ref slots, (int)NormSlot.Latest), in sum);
    }

    /// <summary>Ends the measurement of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Finish<T>(ref T slots, T square, T count)
        where T : struct, ILanes<T>
    {
        T root = T.Sqrt(square);
        Unsafe.Add(ref slots, (int)NormSlot.Latest) = root;
        ref T sum = ref Unsafe.Add(ref slots, (int)NormSlot.Sum);
        T.MultiplyAdd(out sum, in count, in root, in sum);
    }

    /// <summary>Measures some blocks, and counts that as so many records.</summary>
    public abstract void Measure(int firstBlock, int blocks, double records);

    /// <summary>Does what measuring would, for weights that have not moved since the last time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Repeat<T>(int firstBlock, int blocks, double records)
        where T : struct, ILanes<T>
    {
        for (int block = firstBlock; block < firstBlock + blocks; block++)
        {
            AddRecords(ref SlotsOf<T>(block), T.Broadcast(records));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ref T StateOf<T>(nint block) => ref Unsafe.AddByteOffset(ref Unsafe.As<double, T>(ref _weights.First), block * BlockBytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ref T SlotsOf<T>(nint block) => ref Unsafe.AddByteOffset(ref Unsafe.As<double, T>(ref numbers.First), block * SlotBytes);

    private static NormKernel In<TNumber>(LaneBank bank, PackedRows map, NumberBuffer numbers)
        where TNumber : unmanaged => bank.Plan.Info.VectorBits switch
        {
            512 => With<Lanes512<TNumber>>(bank, map, numbers),
            256 => With<Lanes256<TNumber>>(bank, map, numbers),
            _ => With<Lanes128<TNumber>>(bank, map, numbers),
        };

    private static NormKernel With<T>(LaneBank bank, PackedRows map, NumberBuffer numbers)
        where T : struct, ILanes<T> => SmallNorm<T>.IfQuicker(bank, map, numbers) ?? new PackedNorm<T>(bank, map, numbers);
}
