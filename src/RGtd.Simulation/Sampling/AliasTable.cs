using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using RGtd.Simd;

namespace RGtd.Simulation;

/// <summary>
/// Walker's alias method, for several distributions side by side. A cell is one cache line with both of its moves in
/// full, so a draw costs one miss and no further look-up.
/// </summary>
internal sealed class AliasTable
{
    // A cell is two moves of 32 bytes.
    private const int CellShift = 6;

    private readonly AlignedBuffer<Move> _moves;
    private readonly int[] _starts;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AliasTable(MoveList[] distributions)
    {
        _starts = new int[distributions.Length + 1];
        _moves = new(2 * distributions.Sum(outcomes => outcomes.Items.Length));
        foreach ((int index, MoveList outcomes) in distributions.Index())
        {
            var weights = new double[outcomes.Items.Length];
            _starts[index + 1] = _starts[index] + weights.Length;
            Span<Move> cells = _moves.Span[(2 * _starts[index])..];
            for (int i = 0; i < weights.Length; i++)
            {
                WeightedMove outcome = outcomes.MoveOf(outcomes.Items[i]);
                cells[2 * i] = outcome.Move;
                cells[(2 * i) + 1] = outcome.Move;
                weights[i] = outcome.Weight;
            }

            Balance(weights, cells);
        }
    }

    /// <summary>
    /// The first half of a draw, in every lane, as a <see cref="PendingDraw"/>. Of the 96 bits of bits × count, the top
    /// 32 name a cell and the next 32 are the coin. The limit on edges keeps a cell's byte offset within 32 bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ulong> StartDraws(Vector512<ulong> bits, ulong count)
    {
        var low = Vector512.Create<ulong>(uint.MaxValue);
        var counts = Vector512.Create(count);
        Vector512<ulong> product = TimesLowHalves(bits >> 32, counts) + (TimesLowHalves(bits, counts) >> 32);
        Vector512<ulong> offset = (product >> 32) << CellShift;
        Vector512<ulong> coin = product & low;
        return (offset << 32) | coin;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(ref Move cells, scoped in PendingDraw draw) =>
        KernelMath.Prefetch(ref Unsafe.As<Move, double>(ref Unsafe.AddByteOffset(ref cells, (nuint)draw.Offset)), 0);

    /// <summary>The second half of a draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly Move FinishDraw(ref Move cells, scoped in PendingDraw draw)
    {
        ref Move first = ref Unsafe.AddByteOffset(ref cells, (nuint)draw.Offset);
        return ref Unsafe.Add(ref first, draw.Coin >= first.Threshold ? 1u : 0u);
    }

    /// <summary>The cells of a distribution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Move Cells(int distribution, out ulong count)
    {
        count = (ulong)(_starts[distribution + 1] - _starts[distribution]);
        return ref Unsafe.Add(ref _moves.First, 2 * _starts[distribution]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Move Draw(int distribution, ulong bits)
    {
        ref Move cells = ref Cells(distribution, out ulong count);
        ulong product = ((bits >> 32) * count) + (((uint)bits * count) >> 32);
        var draw = new PendingDraw(Coin: (uint)product, Offset: (uint)(product >> 32) << CellShift);
        return ref FinishDraw(ref cells, in draw);
    }

    /// <summary>The products of the low 32 bits. They take one instruction, where those of all 64 take seven on AVX2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> TimesLowHalves(Vector512<ulong> left, Vector512<ulong> right)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.Multiply(left.AsUInt32(), right.AsUInt32());
        }

        if (Avx2.IsSupported)
        {
            Vector256<ulong> lower = Avx2.Multiply(left.GetLower().AsUInt32(), right.GetLower().AsUInt32());
            Vector256<ulong> upper = Avx2.Multiply(left.GetUpper().AsUInt32(), right.GetUpper().AsUInt32());
            return Vector512.Create(lower, upper);
        }

        var low = Vector512.Create<ulong>(uint.MaxValue);
        return (left & low) * (right & low);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Balance(Span<double> mass, Span<Move> moves)
    {
        double total = 0;
        foreach (double weight in mass)
        {
            total += weight;
        }

        Stack<int> light = [], heavy = [];
        for (int i = 0; i < mass.Length; i++)
        {
            mass[i] *= mass.Length / total;
            (mass[i] < 1 ? light : heavy).Push(i);
        }

        // Each light cell is topped up from a heavy one. Those left over are full, and have their own move on both sides.
        while (light.TryPop(out int taker) && heavy.TryPop(out int giver))
        {
            moves[2 * taker].Threshold = (uint)(mass[taker] * (1L << 32));
            moves[(2 * taker) + 1] = moves[2 * giver];
            mass[giver] -= 1 - mass[taker];
            (mass[giver] < 1 ? light : heavy).Push(giver);
        }
    }
}
