namespace RGtd.Kernels;

/// <summary>A norm of any size, as a loop over the entries of R that are not 0. Up to four blocks share each entry.</summary>
internal sealed class PackedNorm<T> : LaneNorm
    where T : struct, ILanes<T>
{
    private readonly BlockStore _store;
    private readonly int[] _rowStarts;
    private readonly NumberBuffer _values;

    // For each entry of R, the distance in bytes from the start of a block to its feature's θ.
    private readonly nint[] _offsets;

    public PackedNorm(LaneBank bank, PackedRows map)
        : base(bank, map)
    {
        _store = bank.Store;
        _rowStarts = [0, .. map.RowEnds];
        _values = new(map.Values.Length, bank.Precision);
        _values.Write(0, map.Values);
        BlockLayout layout = bank.Store.Layout;
        _offsets = Array.ConvertAll(map.Columns, column => (nint)layout.Element(vector: 0, column) * Unsafe.SizeOf<T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Measure(int firstBlock, int blocks, double records)
    {
        int end = firstBlock + blocks;
        int block = firstBlock;
        for (; block + 4 <= end; block += 4)
        {
            Measure<MoreSquares<MoreSquares<MoreSquares<Squares<T>, T>, T>, T>>(block, records);
        }

        if (block + 2 <= end)
        {
            Measure<MoreSquares<Squares<T>, T>>(block, records);
            block += 2;
        }

        if (block < end)
        {
            Measure<Squares<T>>(block, records);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Measure<TSquares>(nint firstBlock, double records)
        where TSquares : struct, ISquares<T>
    {
        nint blockBytes = _store.BlockBytes;
        nint slotBytes = SlotBytes;
        ref T weights = ref Unsafe.As<byte, T>(ref Unsafe.Add(ref _store.First, firstBlock * blockBytes));
        ref T slots = ref SlotsOf<T>(firstBlock);
        ref int starts = ref MemoryMarshal.GetArrayDataReference(_rowStarts);
        ref nint offsets = ref MemoryMarshal.GetArrayDataReference(_offsets);
        nint values = _values.Address;

        TSquares squares = default;
        squares.Start(ref slots, slotBytes);
        for (nint row = 0, rows = _rowStarts.Length - 1; row < rows; row++)
        {
            squares.StartRow(ref Unsafe.Add(ref slots, (nint)NormSlot.Targets + row), slotBytes);
            nint end = Unsafe.Add(ref starts, row + 1);
            for (nint entry = Unsafe.Add(ref starts, row); entry < end; entry++)
            {
                ref T weight = ref Unsafe.AddByteOffset(ref weights, Unsafe.Add(ref offsets, entry));
                T.Spread(out T factor, in values, entry);
                squares.Add(factor, ref weight, blockBytes);
            }

            squares.EndRow();
        }

        squares.Finish(ref slots, slotBytes, T.Broadcast(records));
    }
}
