using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>Draws each step of some runs afresh from the state weights.</summary>
internal sealed class IidSamples : ProblemSamples
{
    // Draws are started this many rows at a time.
    private const int PendingRows = MostRows;

    // A cell is asked for so many draws before it is read. From further off, its page leaves the TLB meanwhile.
    private const int Lookahead = 64;

    private readonly ulong[] _counters;
    private readonly ulong[] _pending;
    private int _usedRows;

    public IidSamples(ProblemSampler sampler, StateFeatures table, long seed, LaneLayout layout)
        : base(sampler, table, layout)
    {
        IEnumerable<int> runs = Enumerable.Range(layout.FirstRun, Lanes + Vector512<ulong>.Count);
        _counters = [.. runs.Select(run => SplitMix.Key(seed, run))];
        _pending = new ulong[(PendingRows * Lanes) + Lookahead + Vector512<ulong>.Count];
        StartDraws();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Choose(int rows)
    {
        if (_usedRows + rows > PendingRows)
        {
            StartDraws();
        }

        ref Move cells = ref Sampler.Table.Cells(0, out _);
        ref PendingDraw pending = ref Unsafe.As<ulong, PendingDraw>(ref _pending[_usedRows * Lanes]);
        _usedRows += rows;
        if (Avx2.IsSupported)
        {
            TakeInFours(ref cells, ref pending, rows * Lanes);
            return;
        }

        for (int i = 0; i < rows * Lanes; i++)
        {
            Take(i, in Finish(ref cells, ref Unsafe.Add(ref pending, i)), isFirst: true);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Move Finish(ref Move cells, scoped ref PendingDraw draw)
    {
        AliasTable.Prefetch(ref cells, in Unsafe.Add(ref draw, Lookahead));
        return ref Unsafe.AsRef(in AliasTable.FinishDraw(ref cells, in draw));
    }

    /// <summary>A move is one vector, so four are a matrix to transpose. There is room for a last four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void TakeInFours(ref Move cells, ref PendingDraw pending, int count)
    {
        ref double rewards = ref Columns.At(StepColumn.WeightedReward);
        ref double ratios = ref Columns.At(StepColumn.Ratio);
        ref int offsets = ref Unsafe.As<FeatureRows, int>(ref Rows[0]);
        ref int edges = ref Edges[0];
        var stride = Vector256.Create(Table.Stride);
        for (nuint i = 0; i < (uint)count; i += 4, pending = ref Unsafe.Add(ref pending, 4))
        {
            var a = Unsafe.As<Move, Vector256<double>>(ref Finish(ref cells, ref pending));
            var b = Unsafe.As<Move, Vector256<double>>(ref Finish(ref cells, ref Unsafe.Add(ref pending, 1)));
            var c = Unsafe.As<Move, Vector256<double>>(ref Finish(ref cells, ref Unsafe.Add(ref pending, 2)));
            var d = Unsafe.As<Move, Vector256<double>>(ref Finish(ref cells, ref Unsafe.Add(ref pending, 3)));
            (a, b, c, d) = Transposer.Transposed(a, b, c, d);
            a.StoreUnsafe(ref rewards, i);
            b.StoreUnsafe(ref ratios, i);
            (c.AsInt32() * stride).StoreUnsafe(ref offsets, 2 * i);
            Vector128.Narrow(d.AsInt64().GetLower(), d.AsInt64().GetUpper()).StoreUnsafe(ref edges, i);
        }
    }

    /// <summary>
    /// Moves past the rows that were used, and starts the next ones. Entry row · Lanes + lane is the
    /// <see cref="PendingDraw"/> that <see cref="ProblemSampler.Step"/> would make for that row of that lane's run.
    /// That needs no memory, so it can run ahead, and each cell can be asked for long before <see cref="Choose"/> reads
    /// it.
    /// </summary>
    /// <remarks>Inlined into a hot caller, it passes the JIT's budget, and its vector operations become calls.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void StartDraws()
    {
        Sampler.Table.Cells(0, out ulong count);
        ref ulong pending = ref _pending[0];
        int lanes = Lanes;

        // The last lanes go first, so that what a vector writes past the end of a row is overwritten.
        for (int lane = (lanes - 1) & -Vector512<ulong>.Count; lane >= 0; lane -= Vector512<ulong>.Count)
        {
            var counters = Vector512.Create(_counters, lane) + Vector512.Create((ulong)_usedRows * SplitMix.Increment);
            counters.CopyTo(_counters, lane);
            for (int at = lane; at < (PendingRows * lanes) + Lookahead; at += lanes)
            {
                counters += Vector512.Create(SplitMix.Increment);
                AliasTable.StartDraws(SplitMix.Hash(counters), count).StoreUnsafe(ref pending, (uint)at);
            }
        }

        _usedRows = 0;
    }
}
