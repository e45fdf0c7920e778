using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Simulation;

/// <summary>What one draw decides. The limits on states and actions let each fit in 16 bits.</summary>
internal readonly record struct Move(ushort State, ushort Action, ushort Next);

/// <summary>
/// Walker's alias method over edges, for several distributions side by side. A cell holds both of its outcomes in full,
/// so a draw costs one cache miss.
/// </summary>
internal sealed class AliasTable
{
    private readonly AlignedBuffer<Cell> _cells;
    private readonly int[] _starts;

    /// <param name="distributions">The edges of each distribution, whose probabilities need not sum to 1.</param>
    public AliasTable(IReadOnlyList<Edge[]> distributions)
    {
        _starts = new int[distributions.Count + 1];
        _cells = new(distributions.Sum(edges => edges.Length));
        foreach ((int i, Edge[] edges) in distributions.Index())
        {
            _starts[i + 1] = _starts[i] + edges.Length;
            Build(edges, _cells.Span.Slice(_starts[i], edges.Length));
        }
    }

    /// <summary>The first half of a draw: the high bits of the result name a cell, which is prefetched, and the low bits are the coin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Aim(ref Cell first, ulong count, ulong bits)
    {
        UInt128 product = Math.BigMul(bits, count);
        KernelMath.Prefetch(ref Unsafe.As<Cell, double>(ref Unsafe.Add(ref first, (nuint)(ulong)(product >> 64))), 0);
        return (ulong)(product >> 32);
    }

    /// <summary>The second half of a draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly Move Resolve(ref Cell first, ulong aim, out double reward)
    {
        ref Cell cell = ref Unsafe.Add(ref first, (nuint)(aim >> 32));
        nuint side = (uint)aim >= cell.Threshold ? 1u : 0u;
        reward = Unsafe.Add(ref cell.Reward, side);
        return ref Unsafe.Add(ref cell.Move, side);
    }

    /// <summary>The cells of a distribution.</summary>
    public ref Cell Cells(int distribution, out ulong count)
    {
        count = (ulong)(_starts[distribution + 1] - _starts[distribution]);
        return ref Unsafe.Add(ref _cells.First, _starts[distribution]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move Draw(int distribution, ulong bits, out double reward)
    {
        ref Cell first = ref Cells(distribution, out ulong count);
        return Resolve(ref first, Aim(ref first, count, bits), out reward);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Build(Edge[] edges, Span<Cell> cells)
    {
        double scale = edges.Length / edges.Sum(edge => edge.Probability);
        var mass = new double[edges.Length];
        Stack<int> light = [], heavy = [];
        for (int i = 0; i < edges.Length; i++)
        {
            mass[i] = edges[i].Probability * scale;
            cells[i].Move = cells[i].OtherMove = new((ushort)edges[i].State, (ushort)edges[i].Action, (ushort)edges[i].Next);
            cells[i].Reward = cells[i].OtherReward = edges[i].Reward;
            (mass[i] < 1 ? light : heavy).Push(i);
        }

        // Each light cell is topped up from a heavy one. Those left over are full, and have their own outcome on both sides.
        while (light.TryPop(out int taker) && heavy.TryPop(out int giver))
        {
            cells[taker].Threshold = (uint)(mass[taker] * (1L << 32));
            (cells[taker].OtherMove, cells[taker].OtherReward) = (cells[giver].Move, cells[giver].Reward);
            mass[giver] -= 1 - mass[taker];
            (mass[giver] < 1 ? light : heavy).Push(giver);
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct Cell
    {
        public double Reward;
        public double OtherReward;
        public Move Move;
        public Move OtherMove;
        public uint Threshold;
    }
}
