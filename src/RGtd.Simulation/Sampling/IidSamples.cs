using System.Runtime.Intrinsics;
using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>Draws each step of some runs afresh from the state weights.</summary>
internal sealed class IidSamples : ProblemSamples
{
    // Draws are started this many rows at a time.
    private const int PendingRows = MostRows;

    // A cell is asked for so many draws before it is read.
    private const int Lookahead = 512;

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
        ref double rewards = ref Columns.At(StepColumn.WeightedReward);
        ref double ratios = ref Columns.At(StepColumn.Ratio);
        ref FeatureRows features = ref Rows[0];
        ref int edges = ref Edges[0];
        int stride = Table.Stride;
        _usedRows += rows;
        for (nint i = 0, end = rows * Lanes; i < end; i++)
        {
            AliasTable.Prefetch(ref cells, in Unsafe.Add(ref pending, i + Lookahead));
            ref readonly Move move = ref AliasTable.FinishDraw(ref cells, in Unsafe.Add(ref pending, i));
            Unsafe.Add(ref rewards, i) = move.Reward;
            Unsafe.Add(ref ratios, i) = move.Ratio;
            Unsafe.Add(ref features, i) = move.Rows.Times(stride);
            Unsafe.Add(ref edges, i) = move.Edge;
        }
    }

    /// <summary>
    /// Moves past the rows that were used, and starts the next ones. Entry row · Lanes + lane is the
    /// <see cref="PendingDraw"/> that <see cref="ProblemSampler.Step"/> would make for that row of that lane's run.
    /// That needs no memory, so it can run ahead, and each cell can be asked for long before <see cref="Choose"/> reads
    /// it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
