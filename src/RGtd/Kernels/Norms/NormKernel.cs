using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>The vectors that a norm keeps for each block.</summary>
internal enum NormSlot
{
    /// <summary>The square of the latest norm.</summary>
    Square,

    /// <summary>The sum of the norms before it.</summary>
    Sum,

    /// <summary>The square of the floor.</summary>
    Floor,

    /// <summary>−t, one for each row of R.</summary>
    Targets,
}

/// <summary>
/// The code behind a <see cref="LaneNorm"/>. Every kind sums in the same order, and so gives the same bits: each row from the
/// left, and the rows from the last, since those are short and ready first.
/// </summary>
internal abstract class NormKernel(LaneBank bank, PackedRows map, NumberBuffer numbers)
{
    private readonly NumberBuffer _weights = bank.State;

    /// <summary>The distance between two blocks of weights, in bytes.</summary>
    protected nint BlockBytes { get; } = (nint)bank.Layout.Length * bank.Kernel.VectorBits / 8;

    /// <summary>The same for their <see cref="NormSlot"/>s.</summary>
    protected nint SlotBytes { get; } = ((nint)NormSlot.Targets + map.RowEnds.Length) * bank.Kernel.VectorBits / 8;

    public static NormKernel For(LaneBank bank, PackedRows map, NumberBuffer numbers) =>
        bank.Precision == Precision.Single ? In<float>(bank, map, numbers) : In<double>(bank, map, numbers);

    /// <summary>
    /// Adds the last measurement to the sum, ahead of the next. A root is slow, and taken this late it has nothing to wait for,
    /// so it overlaps the products that follow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddLast<T>(ref T slots)
        where T : struct, ILanes<T> => Unsafe.Add(ref slots, (int)NormSlot.Sum) += T.Sqrt(Unsafe.Add(ref slots, (int)NormSlot.Square));

    public abstract void Measure(int firstBlock, int blocks);

    /// <summary>Does what measuring would, for weights that have not moved since the last time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Repeat<T>(int firstBlock, int blocks)
        where T : struct, ILanes<T>
    {
        for (int block = firstBlock; block < firstBlock + blocks; block++)
        {
            AddLast(ref SlotsOf<T>(block));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ref T StateOf<T>(nint block) => ref Unsafe.AddByteOffset(ref Unsafe.As<double, T>(ref _weights.First), block * BlockBytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ref T SlotsOf<T>(nint block) => ref Unsafe.AddByteOffset(ref Unsafe.As<double, T>(ref numbers.First), block * SlotBytes);

    private static NormKernel In<TNumber>(LaneBank bank, PackedRows map, NumberBuffer numbers)
        where TNumber : unmanaged => bank.Kernel.VectorBits switch
        {
            512 => With<Lanes512<TNumber>>(bank, map, numbers),
            256 => With<Lanes256<TNumber>>(bank, map, numbers),
            _ => With<Lanes128<TNumber>>(bank, map, numbers),
        };

    private static NormKernel With<T>(LaneBank bank, PackedRows map, NumberBuffer numbers)
        where T : struct, ILanes<T> => SmallNorm<T>.IfQuicker(bank, map, numbers) ?? new PackedNorm<T>(bank, map, numbers);
}
