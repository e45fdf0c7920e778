using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>
/// The cells that the next draws will read. A core can wait for only a dozen cache misses at once, so they are asked for a few
/// at a time, between other work.
/// </summary>
internal ref struct UpcomingCells(ref Move cells, ref Shot shots)
{
    private readonly ref Move _cells = ref cells;
    private ref Shot _shots = ref shots;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AskForTwo()
    {
        AskFor(in _shots);
        AskFor(in Unsafe.Add(ref _shots, 1));
        _shots = ref Unsafe.Add(ref _shots, 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void AskFor(in Shot shot) =>
        KernelMath.Prefetch(ref Unsafe.As<Move, double>(ref Unsafe.AddByteOffset(ref _cells, (nuint)shot.Offset)), 0);
}
