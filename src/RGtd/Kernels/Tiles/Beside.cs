using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace RGtd.Kernels;

/// <summary>
/// A block, and the tile of the blocks after it. They share each load of a feature and the cost of the loop, and each works
/// while the others wait for a result.
/// </summary>
internal struct Beside<TBlock, TRest, T> : ITile<T>
    where TBlock : struct, ITile<T>
    where TRest : struct, ITile<T>
    where T : struct, ILanes<T>
{
#pragma warning disable CS0649 // Their methods change them.
    private TBlock _block;
    private TRest _rest;
#pragma warning restore CS0649

    public static int DotSweeps
    {
        [MethodImpl(AggressiveInlining)]
        get => TBlock.DotSweeps;
    }

    [MethodImpl(AggressiveInlining)]
    public void StartDots(int sweep, in TileStep<T> at, ref T state, ref T stepSize)
    {
        _block.StartDots(sweep, in at, ref state, ref stepSize);
        _rest.StartDots(sweep, in at, ref at.NextBlock(ref state), ref Unsafe.Add(ref stepSize, 1));
    }

    [MethodImpl(AggressiveInlining)]
    public void TakeDots(int sweep, in TileStep<T> at, ref T cell)
    {
        _block.TakeDots(sweep, in at, ref cell);
        _rest.TakeDots(sweep, in at, ref at.NextBlock(ref cell));
    }

    [MethodImpl(AggressiveInlining)]
    public void StartUpdate(in TileStep<T> at, ref T state, ref T stepSize)
    {
        _block.StartUpdate(in at, ref state, ref stepSize);
        _rest.StartUpdate(in at, ref at.NextBlock(ref state), ref Unsafe.Add(ref stepSize, 1));
    }

    [MethodImpl(AggressiveInlining)]
    public void Update(in TileStep<T> at, ref T cell)
    {
        _block.Update(in at, ref cell);
        _rest.Update(in at, ref at.NextBlock(ref cell));
    }
}
