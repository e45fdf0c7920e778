using System.Runtime.CompilerServices;

namespace RGtd.Simulation;

/// <summary>Draws runs of a finite problem. A terminal state's features are 0, so its discount needs no special case.</summary>
internal sealed class ProblemSamples : LaneSamples
{
    private readonly ProblemSampler _sampler;
    private readonly ulong[] _counters;
    private readonly int[] _states;
    private readonly ulong[] _aims;
    private readonly int[] _from;
    private readonly int[] _to;

    public ProblemSamples(ProblemSampler sampler, long seed, int firstRun, int lanes, int width)
        : base(sampler.Problem.FeatureCount, lanes, width)
    {
        _sampler = sampler;
        _counters = [.. Enumerable.Range(firstRun, lanes).Select(run => SplitMix.Key(seed, run))];
        _states = [.. Enumerable.Repeat(-1, lanes)];
        (_aims, _from, _to) = (new ulong[Capacity * lanes], new int[Capacity * lanes], new int[Capacity * lanes]);
    }

    public override void Draw(int rows)
    {
        if (_sampler.IsIid)
        {
            Aim(rows);
            Resolve(rows * Lanes);
        }
        else
        {
            Walk(rows);
        }

        Transposer.Gather(ref _sampler.Features.First, _from.AsSpan(0, rows * Lanes), ref Features.First, FeatureCount, Width);
        Transposer.Gather(ref _sampler.Features.First, _to.AsSpan(0, rows * Lanes), ref NextFeatures.First, FeatureCount, Width);
    }

    // The same draws as ProblemSampler.Step, in two sweeps, so that their cache misses overlap.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Aim(int rows)
    {
        ref AliasTable.Cell cells = ref _sampler.Table.Cells(0, out ulong count);
        nint lanes = Lanes, end = rows * lanes;
        ref ulong aims = ref _aims[0];
        for (int lane = 0; lane < lanes; lane++)
        {
            ulong counter = _counters[lane];
            for (nint i = lane; i < end; i += lanes)
            {
                Unsafe.Add(ref aims, i) = AliasTable.Aim(ref cells, count, SplitMix.Hash(counter += SplitMix.Increment));
            }

            _counters[lane] = counter;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resolve(nint count)
    {
        ref AliasTable.Cell cells = ref _sampler.Table.Cells(0, out _);
        ref ulong aims = ref _aims[0];
        var recorder = new Recorder(this);
        for (nint i = 0; i < count; i++)
        {
            recorder.Record(i, in AliasTable.Resolve(ref cells, Unsafe.Add(ref aims, i), out double reward), reward);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(int rows)
    {
        var recorder = new Recorder(this);
        for (int row = 0, i = 0; row < rows; row++)
        {
            for (int lane = 0; lane < Lanes; lane++, i++)
            {
                recorder.Record(i, _sampler.Step(ref _counters[lane], ref _states[lane], out double reward), reward);
            }
        }
    }

    /// <summary>All that the inner loops touch, in registers and not behind fields.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Recorder(ProblemSamples owner)
    {
        private readonly ref double _ratioTable = ref owner._sampler.Ratios[0];
        private readonly ref double _rewards = ref owner.Rewards.First;
        private readonly ref double _discounts = ref owner.Discounts.First;
        private readonly ref double _ratios = ref owner.Ratios.First;
        private readonly ref int _from = ref owner._from[0];
        private readonly ref int _to = ref owner._to[0];
        private readonly int _actions = owner._sampler.Problem.ActionCount;
        private readonly int _stride = owner._sampler.FeatureStride;
        private readonly double _discount = owner._sampler.Problem.Discount;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Record(nint i, in Move move, double reward)
        {
            double ratio = Unsafe.Add(ref _ratioTable, (uint)((move.State * _actions) + move.Action));
            Unsafe.Add(ref _from, i) = move.State * _stride;
            Unsafe.Add(ref _to, i) = move.Next * _stride;
            Unsafe.Add(ref _rewards, i) = ratio * reward;
            Unsafe.Add(ref _discounts, i) = ratio * _discount;
            Unsafe.Add(ref _ratios, i) = ratio;
        }
    }
}
