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
/// Measures √(‖Rθ − t‖² + floor²) in every lane of a bank, where the weights lie. Each lane has its own t and floor.
/// It sums each row from the left, and the rows from the first, and so does a tile that measures in its sweep.
/// </summary>
internal abstract class LaneNorm
{
    private readonly LaneBank _bank;
    private readonly PackedRows _map;
    private readonly int _length;

    // The sums up to the latest call of Carry, in double precision whatever the bank's.
    private readonly double[] _carried;

    private NumberBuffer _numbers;

    protected LaneNorm(LaneBank bank, PackedRows map)
    {
        _bank = bank;
        _map = map;
        _length = (int)NormSlot.Targets + map.RowEnds.Length;
        _numbers = new(bank.Blocks * _length * bank.Width, bank.Precision);
        _carried = new double[bank.Blocks * bank.Width];
        SlotBytes = _length * bank.Width * _numbers.NumberSize;
    }

    /// <summary>
    /// For a diagonal R with one t for all lanes: the square of the floor, and then each feature's entry of R and of −t. A tile
    /// can measure from that in its sweep. Otherwise null.
    /// </summary>
    public NumberBuffer? Diagonal { get; private set; }

    /// <summary>For each block, a vector for each <see cref="NormSlot"/>.</summary>
    public NumberBuffer Slots => _numbers;

    /// <summary>The distance between the slots of two blocks.</summary>
    public nint SlotBytes { get; }

    public static LaneNorm For(LaneBank bank, PackedRows map) => (bank.Plan.Info.VectorBits, bank.Precision) switch
    {
        (512, Precision.Single) => new PackedNorm<Lanes512<float>>(bank, map),
        (512, _) => new PackedNorm<Lanes512<double>>(bank, map),
        (256, Precision.Single) => new PackedNorm<Lanes256<float>>(bank, map),
        (256, _) => new PackedNorm<Lanes256<double>>(bank, map),
        (_, Precision.Single) => new PackedNorm<Lanes128<float>>(bank, map),
        _ => new PackedNorm<Lanes128<double>>(bank, map),
    };

    /// <summary>Counts a block's latest norm as so many records.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddRecords<T>(ref T slots, T count)
        where T : struct, ILanes<T>
    {
        ref T sum = ref Unsafe.Add(ref slots, (int)NormSlot.Sum);
        T.MultiplyAdd(out sum, in count, in Unsafe.Add(ref slots, (int)NormSlot.Latest), in sum);
    }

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
    protected ref T SlotsOf<T>(nint block) =>
        ref Unsafe.AddByteOffset(ref Unsafe.As<double, T>(ref _numbers.First), block * SlotBytes);

    /// <remarks>The width is a power of two.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int lane, NormSlot slot) =>
        ((lane & -_bank.Width) * _length) + ((int)slot * _bank.Width) + (lane & (_bank.Width - 1));
}
