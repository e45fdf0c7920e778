namespace RGtd.Kernels;

/// <summary>A matrix by its entries that are not 0, row after row.</summary>
/// <param name="RowEnds">Where each row's entries end.</param>
internal sealed record PackedRows(int[] RowEnds, int[] Columns, double[] Values)
{
    /// <summary>Whether each row has at most the entry of its own feature.</summary>
    public bool IsDiagonal { get; } =
        Columns.Index().All(entry => entry.Index + 1 == RowEnds[entry.Item] && (entry.Item == 0 || RowEnds[entry.Item - 1] == entry.Index));

    public IEnumerable<int> EntriesOf(int row)
    {
        int start = row == 0 ? 0 : RowEnds[row - 1];
        return Enumerable.Range(start, RowEnds[row] - start);
    }
}

/// <summary>
/// Measures √(‖Rθ − t‖² + floor²) in every lane of a bank, where the weights lie. Each lane has its own t and floor, and
/// sums in the same order, so its place does not matter.
/// </summary>
internal sealed class LaneNorm
{
    private readonly LaneBank _bank;
    private readonly NormKernel _kernel;
    private readonly PackedRows _map;
    private readonly int _length;

    // The sums up to the latest call of Carry, in double precision whatever the bank's.
    private readonly double[] _carried;

    private NumberBuffer _numbers;

    public LaneNorm(LaneBank bank, PackedRows map)
    {
        _bank = bank;
        _map = map;
        _length = (int)NormSlot.Targets + map.RowEnds.Length;
        _numbers = new(bank.Blocks * _length * bank.Width, bank.Precision);
        _carried = new double[bank.Blocks * bank.Width];
        _kernel = NormKernel.For(bank, map, _numbers);
    }

    /// <summary>
    /// For a diagonal R with one t for all lanes: the square of the floor, and then each feature's entry of R and of −t. A tile
    /// can measure from that in its sweep. Otherwise null.
    /// </summary>
    public NumberBuffer? Diagonal { get; private set; }

    /// <summary>For each block, a vector for each <see cref="NormSlot"/>.</summary>
    public NumberBuffer Slots => _numbers;

    public nint SlotBytes => _kernel.SlotBytes;

    /// <summary>Gives all lanes the same t and floor.</summary>
    public void SetAllTargets(ReadOnlySpan<double> target, double floor)
    {
        for (int lane = 0; lane < _carried.Length; lane++)
        {
            SetTarget(lane, target, floor);
        }

        if (_map.IsDiagonal)
        {
            var diagonal = new NumberBuffer((2 * target.Length) + 1, _bank.Precision);
            diagonal[0] = floor * floor;
            for (int row = 0; row < target.Length; row++)
            {
                diagonal[(2 * row) + 1] = _map.EntriesOf(row).Sum(entry => _map.Values[entry]);
                diagonal[(2 * row) + 2] = -target[row];
            }

            Diagonal = diagonal;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetTarget(int lane, ReadOnlySpan<double> target, double floor)
    {
        _numbers[Place(lane, NormSlot.Floor)] = floor * floor;
        for (int row = 0; row < target.Length; row++)
        {
            _numbers[Place(lane, NormSlot.Targets + row)] = -target[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Latest(int lane) => _numbers[Place(lane, NormSlot.Latest)];

    /// <summary>Whether the latest norms of the first lanes are within a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AreAllAtMost(int lanes, double limit)
    {
        bool within = true;
        for (int lane = 0; within && lane < lanes; lane += _bank.Width)
        {
            within = _numbers.IsAtMost(Place(lane, NormSlot.Latest), Math.Min(_bank.Width, lanes - lane), limit);
        }

        return within;
    }

    /// <summary>The sum of a lane's records.</summary>
    public double Sum(int lane) => _carried[lane] + _numbers[Place(lane, NormSlot.Sum)];

    /// <summary>Moves the sums of some lanes out of their vectors, where a long sum of floats would lose its small terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Carry(int lanes)
    {
        for (int lane = 0; _bank.Precision == Precision.Single && lane < lanes; lane++)
        {
            _carried[lane] += _numbers[Place(lane, NormSlot.Sum)];
            _numbers[Place(lane, NormSlot.Sum)] = 0;
        }
    }

    /// <summary>Follows <see cref="LaneBank.Replace"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(int lane, int last)
    {
        _carried[lane] = _carried[last];
        for (int slot = 0; slot < _length; slot++)
        {
            _numbers[Place(lane, (NormSlot)slot)] = _numbers[Place(last, (NormSlot)slot)];
        }
    }

    /// <inheritdoc cref="NormKernel.Measure"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(int firstBlock, int blocks, double records) => _kernel.Measure(firstBlock, blocks, records);

    /// <inheritdoc cref="NormKernel.Repeat"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Repeat<T>(int firstBlock, int blocks, double records)
        where T : struct, ILanes<T> => _kernel.Repeat<T>(firstBlock, blocks, records);

    /// <remarks>The width is a power of two.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int lane, NormSlot slot) =>
        ((lane & -_bank.Width) * _length) + ((int)slot * _bank.Width) + (lane & (_bank.Width - 1));
}
