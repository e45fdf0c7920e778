using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private readonly PackedRows _map;

    // For each entry of R, the distance in bytes from the first feature's θ to its own.
    private readonly nint[] _offsets;
    private readonly NumberBuffer _values;
    private readonly int _length;

    // The sums up to the latest call of Carry, in double precision whatever the bank's.
    private readonly double[] _carried;

    // For each block: the latest value, the sum of the values, floor², and then −t.
    private NumberBuffer _numbers;

    public LaneNorm(LaneBank bank, PackedRows map)
    {
        _bank = bank;
        _map = map;
        _values = new(map.Values.Length, bank.Precision);
        _values.Write(0, map.Values);
        _offsets = Array.ConvertAll(map.Columns, column => (nint)column * bank.Layout.Stride * bank.Kernel.VectorBits / 8);
        _length = (int)Slot.Targets + map.RowEnds.Length;
        _numbers = new((bank.Blocks + 1) * _length * bank.Width, bank.Precision);
        _carried = new double[bank.Blocks * bank.Width];
    }

    private enum Slot
    {
        Latest,
        Sum,
        Floor,
        Targets,
    }

    public void Aim(int lane, ReadOnlySpan<double> target, double floor)
    {
        _numbers[Place(lane, Slot.Floor)] = floor * floor;
        for (int row = 0; row < target.Length; row++)
        {
            _numbers[Place(lane, Slot.Targets + row)] = -target[row];
        }
    }

    public double Latest(int lane) => _numbers[Place(lane, Slot.Latest)];

    /// <summary>The sum of all that a lane has measured.</summary>
    public double Sum(int lane) => _carried[lane] + _numbers[Place(lane, Slot.Sum)];

    /// <summary>Moves the sums of some lanes out of their vectors, where a long sum of floats would lose its small terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Carry(int lanes)
    {
        for (int lane = 0; _bank.Precision == Precision.Single && lane < lanes; lane++)
        {
            _carried[lane] = Sum(lane);
            _numbers[Place(lane, Slot.Sum)] = 0;
        }
    }

    /// <summary>Follows <see cref="LaneBank.Replace"/>.</summary>
    public void Replace(int lane, int last)
    {
        _carried[lane] = _carried[last];
        for (int slot = 0; slot < _length; slot++)
        {
            _numbers[Place(lane, (Slot)slot)] = _numbers[Place(last, (Slot)slot)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure()
    {
        if (_bank.Precision == Precision.Single)
        {
            MeasureIn<float>();
        }
        else
        {
            MeasureIn<double>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureIn<TNumber>()
        where TNumber : unmanaged
    {
        switch (_bank.Kernel.VectorBits)
        {
            case 512:
                Measure<Lanes512<TNumber>>();
                break;
            case 256:
                Measure<Lanes256<TNumber>>();
                break;
            default:
                Measure<Lanes128<TNumber>>();
                break;
        }
    }

    /// <summary>Two blocks at a time, which share the loads of R. A bank has a spare block, so the last may be idle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure<T>()
        where T : struct, ILanes<T>
    {
        ref T weights = ref Unsafe.As<double, T>(ref _bank.FirstWeight);
        ref T numbers = ref Unsafe.As<double, T>(ref _numbers.At(0));
        ref nint offsets = ref MemoryMarshal.GetArrayDataReference(_offsets);
        ref byte values = ref Calls.Bytes(ref _values.At(0));
        nint blockLength = _bank.Layout.Length;
        nint length = _length;
        for (int left = _bank.Blocks; left > 0; left -= 2)
        {
            ref T otherWeights = ref Unsafe.Add(ref weights, blockLength);
            ref T otherNumbers = ref Unsafe.Add(ref numbers, length);
            T squares = Unsafe.Add(ref numbers, (int)Slot.Floor);
            T otherSquares = Unsafe.Add(ref otherNumbers, (int)Slot.Floor);
            nint entry = 0;
            nint target = (int)Slot.Targets;
            foreach (int end in _map.RowEnds)
            {
                T miss = Unsafe.Add(ref numbers, target);
                T otherMiss = Unsafe.Add(ref otherNumbers, target++);
                for (; entry < end; entry++)
                {
                    T value = T.Spread(ref values, entry);
                    nint offset = Unsafe.Add(ref offsets, entry);
                    miss = T.MultiplyAdd(value, Unsafe.AddByteOffset(ref weights, offset), miss);
                    otherMiss = T.MultiplyAdd(value, Unsafe.AddByteOffset(ref otherWeights, offset), otherMiss);
                }

                squares = T.MultiplyAdd(miss, miss, squares);
                otherSquares = T.MultiplyAdd(otherMiss, otherMiss, otherSquares);
            }

            numbers = T.Sqrt(squares);
            otherNumbers = T.Sqrt(otherSquares);
            Unsafe.Add(ref numbers, (int)Slot.Sum) += numbers;
            Unsafe.Add(ref otherNumbers, (int)Slot.Sum) += otherNumbers;
            weights = ref Unsafe.Add(ref otherWeights, left > 2 ? blockLength : 0);
            numbers = ref Unsafe.Add(ref otherNumbers, left > 2 ? length : 0);
        }
    }

    /// <remarks>The width is a power of two.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int lane, Slot slot) =>
        ((lane & -_bank.Width) * _length) + ((int)slot * _bank.Width) + (lane & (_bank.Width - 1));
}
