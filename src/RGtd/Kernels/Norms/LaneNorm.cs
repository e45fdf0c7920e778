using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>A matrix by its entries that are not 0, row after row.</summary>
/// <param name="RowEnds">Where each row's entries end.</param>
/// <param name="Columns">The column of each entry.</param>
/// <param name="Values">Its value.</param>
internal sealed record PackedRows(int[] RowEnds, int[] Columns, double[] Values);

/// <summary>
/// Measures √(‖Rθ − t‖² + floor²) in every lane of a bank, where the weights lie. Each lane has its own t and floor, and
/// sums in the same order, so its place does not matter.
/// </summary>
internal sealed class LaneNorm
{
    private readonly LaneBank _bank;
    private readonly NormKernel _kernel;
    private readonly int _length;

    // The sums up to the latest call of Carry, in double precision whatever the bank's.
    private readonly double[] _carried;

    // For each block, a vector for each NormSlot.
    private NumberBuffer _numbers;

    public LaneNorm(LaneBank bank, PackedRows map)
    {
        _bank = bank;
        _length = (int)NormSlot.Targets + map.RowEnds.Length;
        _numbers = new(bank.Blocks * _length * bank.Width, bank.Precision);
        _carried = new double[bank.Blocks * bank.Width];
        _kernel = NormKernel.For(bank, map, _numbers);
    }

    public void Aim(int lane, ReadOnlySpan<double> target, double floor)
    {
        _numbers[Place(lane, NormSlot.Floor)] = floor * floor;
        for (int row = 0; row < target.Length; row++)
        {
            _numbers[Place(lane, NormSlot.Targets + row)] = -target[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Latest(int lane) => Math.Sqrt(_numbers[Place(lane, NormSlot.Square)]);

    /// <summary>A quick test of the first lanes, which takes no roots. Near the limit it may fail them wrongly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AreAllAtMost(int lanes, double limit)
    {
        double safeSquare = Math.Min(0.99 * limit * limit, double.MaxValue);
        bool within = true;
        for (int lane = 0; within && lane < lanes; lane += _bank.Width)
        {
            within = _numbers.IsAtMost(Place(lane, NormSlot.Square), Math.Min(_bank.Width, lanes - lane), safeSquare);
        }

        return within;
    }

    /// <summary>The sum of all that a lane has measured.</summary>
    public double Sum(int lane) => _carried[lane] + _numbers[Place(lane, NormSlot.Sum)] + Latest(lane);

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
    public void Replace(int lane, int last)
    {
        _carried[lane] = _carried[last];
        for (int slot = 0; slot < _length; slot++)
        {
            _numbers[Place(lane, (NormSlot)slot)] = _numbers[Place(last, (NormSlot)slot)];
        }
    }

    /// <summary>Measures every block.</summary>
    public void Measure() => _kernel.Measure(firstBlock: 0, _bank.Blocks);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(int firstBlock, int blocks) => _kernel.Measure(firstBlock, blocks);

    /// <inheritdoc cref="NormKernel.Repeat"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Repeat<T>(int firstBlock, int blocks)
        where T : struct, ILanes<T> => _kernel.Repeat<T>(firstBlock, blocks);

    /// <remarks>The width is a power of two.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int lane, NormSlot slot) =>
        ((lane & -_bank.Width) * _length) + ((int)slot * _bank.Width) + (lane & (_bank.Width - 1));
}
