namespace RGtd.Simulation;

/// <summary>What one draw decides, ready for a kernel.</summary>
internal struct Move
{
    /// <summary>ρr.</summary>
    public double Reward;

    /// <summary>ρ.</summary>
    public double Ratio;

    public FeatureRows Rows;

    /// <summary>Its place among the problem's edges.</summary>
    public int Edge;

    /// <summary>In the first move of a cell: the coins below this choose it, and the others the second.</summary>
    public uint Threshold;
}

/// <summary>The rows of a state and of the next one in the table of features.</summary>
internal readonly record struct FeatureRows(int From, int To)
{
    /// <summary>Where they start in a table with rows of some length. One product serves both, as neither overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FeatureRows Times(int length) => Unsafe.BitCast<long, FeatureRows>(Unsafe.BitCast<FeatureRows, long>(this) * length);
}

/// <summary>A draw whose cell has not been read yet: its coin, and the byte offset of the cell.</summary>
internal readonly record struct PendingDraw(uint Coin, uint Offset);

/// <summary>A move, with its chance up to a common factor.</summary>
internal readonly record struct WeightedMove(Move Move, double Weight);

/// <summary>The moves of one distribution. They are made one at a time, since all together they can take gigabytes.</summary>
/// <param name="Items">The edges or states that it chooses among.</param>
/// <param name="MoveOf">The move for one of them.</param>
internal readonly record struct MoveList(int[] Items, Func<int, WeightedMove> MoveOf);
